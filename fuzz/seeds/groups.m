F<w> := GF(9); P<t> := PolynomialRing(GF(3)); x := CambridgeMatrix(1,F,2,["30","15"]);
G<x,y> := MatrixGroup<2, F | x, GL(2,F)![w,1,2,F.1^3] : Order := 10>;
