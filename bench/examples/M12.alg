# Mathieu's group M12
vars: B, b, a
inverses: a = a, b = B
relations:
b^3 = 1
(a*b)^11 = 1
(a*B*a*b)^6 = 1
(a*b*a*b*a*B)^6 = 1
