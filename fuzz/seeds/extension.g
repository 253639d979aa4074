t := Indeterminate(Rationals, "t");; a := RootOfDefiningPolynomial(AlgebraicExtension(Rationals, t^2-2));;
Group([[a,1],[0,1/a]], [[0,1],[1,0]]);
