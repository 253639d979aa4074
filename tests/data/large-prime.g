# Matrices over GF(65537), in a basis over its quadratic extension.
local a;
a := [[1,Z(65537,2)],[0,1]] * ZmodpZObj(1,65537);
return rec(generators := [ ([[1,1],[0,1]] * ZmodpZObj(1,65537))^a, ([[1,0],[5,1]] * ZmodpZObj(1,65537))^a ]);
