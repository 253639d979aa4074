return rec(status := "written",
field := NF(5,[1,4]),
conjugator :=
[[1,E(5)],
 [1,E(5)^4]],
generators := [
[[1,E(5)+E(5)^4],
 [0,-1]],
[[0,-1],
 [1,E(5)+E(5)^4]]]);
