# La Scala and Levandovskyy's C41W
vars: x4, x3, x2, x1
relations:
x4^2 - 25*x4*x2 - x1*x4 - 6*x1*x3 - 9*x1*x2 + x1^2
x4*x3 + 13*x4*x2 + 12*x4*x1 - 9*x3*x4 + 4*x3*x2 + 41*x3*x1 - 7*x1*x4 - x1*x2
x3^2 - 9*x3*x2 + 2*x1*x4 + x1^2
17*x4*x2 - 5*x2^2 - 41*x1*x4
x2^2 - 13*x2*x1 - 4*x1*x3 + 2*x1*x2 - x1^2
x2*x1 + 4*x1*x2 - 3*x1^2
