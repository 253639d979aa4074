return rec(status := "solved",
solution := E(7)^2-E(7)^3+E(7)^6,
element := 29,
upper_field := CF(7),
field := Rationals);
