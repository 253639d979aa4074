MatrixGroup(2, GF(3^2))
Generators:
    [  $.1     0]
    [    1 F.1^7]
