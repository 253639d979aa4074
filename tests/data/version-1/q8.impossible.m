K<z> := CyclotomicField(4);
status := "impossible";
field := "Q";
obstruction := rec<recformat<kind, place, index, local_degree, centre_field, intertwiners> | kind := "local", place := "infinity", index := 2, local_degree := 1, centre_field := "Q", intertwiners := [* rec<recformat<automorphism, matrix> | automorphism := 3, matrix :=
Matrix(K, 2, 2, [
0,1,
-1,0])> *]>;
suggested_field := "CF(4)";
