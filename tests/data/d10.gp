\\ The dihedral group of order 10, with a tenth root of unity.
matrices = [[0,1;1,0], [Mod(y^2,polcyclo(10,y)),0;0,Mod(y^8,polcyclo(10,y))]];
