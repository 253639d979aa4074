# Matrices over the cubic field of conductor 163, in a basis over its compositum with Q(i).
local a;
a := [[1,E(4)],[0,1]];
return rec(generators := [ [[EC(163),1],[0,2]]^a, [[0,1],[1,0]]^a ]);
