# Janko's group J2
vars: B, b, a
inverses: a = a, b = B
relations:
b^3 = 1
(a*b)^7 = 1
(a*B*a*b)^12 = 1
(a*b*a*b*a*B*a*b*a*B*a*B*a*b*a*b*a*B*a*B*a*b*a*B)^3 = 1
