# The quaternion group.
return rec(generators := [ [[0,1],[-1,0]], [[E(4),0],[0,-E(4)]] ]);
