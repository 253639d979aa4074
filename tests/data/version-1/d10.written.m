K<z> := CyclotomicField(5);
status := "written";
field := "NF(5,[1,4])";
conjugator :=
Matrix(K, 2, 2, [
1,z,
1,z^4]);
generators := [
Matrix(K, 2, 2, [
1,z+z^4,
0,-1]),
Matrix(K, 2, 2, [
0,-1,
1,z+z^4])];
