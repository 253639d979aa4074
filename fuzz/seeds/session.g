gap> rep;
[ f1, f2 ] -> [ [ [ Z(2,20)+Z(4), 0*Z(2) ], [ ZmodpZObj(1,2), Z(2^2)^1\
0 ] ] ]
gap> 
