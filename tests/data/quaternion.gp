\\ Hamilton's quaternions over a field whose polynomial is neither monic nor integral.
r = Mod(t, 3*t^2 + 1/2);
matrices = [[0,1;-1,0], [r,0;0,-r]];
