return rec(status := "impossible",
field := NF(7,[1,2,4]),
obstruction := rec(kind := "local", place := 2, index := 2, local_degree := 1, centre_field := Rationals, intertwiners := [rec(automorphism := 3, matrix :=
[[0,1],
 [-1,0]])]),
suggested_field := NF(28,[1,9,25]));
