\\ Matrices over GF(4), in a basis over GF(16) with a modulus that is not Conway's.
w = ffgen(Mod(1,2) * (x^4+x^3+1), 'w);
A = [1,w;0,1] * w^0;
matrices = [A^-1 * [1,1;0,1] * A, A^-1 * [1,0;w^5,1] * A];
