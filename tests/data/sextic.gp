\\ Rational matrices in a basis over the splitting field of x^3 - 2.
T = x^6 + 108;
A = [1, Mod(x,T); Mod(x^2,T), 3];
matrices = [A^-1 * [1,1;0,1] * A, A^-1 * [0,1;2,0] * A];
