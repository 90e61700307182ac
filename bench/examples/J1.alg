# Janko's group J1
vars: B, b, a
inverses: a = a, b = B
relations:
b^3 = 1
(a*b)^7 = 1
(a*b*(a*b*a*B)^3)^5 = 1
(a*b*(a*b*a*B)^6*a*b*a*b*(a*B)^2)^2 = 1
