local w, result;
result := rec(); result.comment := "a \" b";
w := EB(7) + Sqrt(-3/4) * EY(9,1); result.generators := [];
Add(result.generators, [[w,1/w],[GaloisCyc(w,5),2^-3]]);
Add(result.generators, TransposedMat(DiagonalMat([E(5),1]))^-2 + IdentityMat(2));
return result;
