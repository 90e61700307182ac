# Mathieu's group M22
vars: B, b, a
inverses: a = a, b = B
relations:
b^4 = 1
(a*b)^11 = 1
(a*b^2)^5 = 1
(a*B*a*B*a*b*a*b)^3 = 1
(a*b*a*b*a*B)^5 = 1
