# Mathieu's group M11
vars: B, b, a
inverses: a = a, b = B
relations:
b^4 = 1
(a*b)^11 = 1
(a*b^2)^6 = 1
a*b*a*b*a*B*a*b*a*b^2*a*B*a*b*a*B*a*B = 1
