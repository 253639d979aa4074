return rec(status := "impossible",
field := Rationals,
obstruction := rec(kind := "trace", word := [2], trace := E(5)+E(5)^4),
suggested_field := NF(5,[1,4]));
