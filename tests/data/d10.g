# The dihedral group of order 10.
return rec(generators := [ [[0,1],[1,0]], [[E(5),0],[0,E(5)^4]] ]);
