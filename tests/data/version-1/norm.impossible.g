return rec(status := "impossible",
obstruction := rec(kind := "local", place := 2, generator := 0, symbol := 3),
element := 3,
upper_field := CF(4),
field := Rationals);
