# Matrices over GF(9), in a basis over GF(81) and multiplied by scalars.
local a;
a := [[1,Z(81)],[Z(81)^7,2]] * Z(3)^0;
return rec(generators := [ Z(81) * ([[1,1],[0,1]] * Z(3)^0)^a, Z(81)^3 * ([[1,0],[Z(9),1]] * Z(3)^0)^a ]);
