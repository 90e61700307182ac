# La Scala and Levandovskyy's modified full Serre relations of type G2
vars: f1, f2, e1, e2, h1, h2
relations:
[[f1, f2], f2]
[[e1, e2], e2]
[f1, [f1, [f1, [f1, f2]]]]
[e1, [e1, [e1, [e1, e2]]]]
[f2, e1]
[f1, e2]
[f1, e1] + h1
[f2, e2] + h2
[h1, h2]
[h1, e1] - 2*e1
[f1, h1] - 2*f1
[h1, e2] + e2
[f2, h1] + f2
[h2, e1] + 3*e1
[f1, h2] + 3*f1
[h2, e2] - 2*e2
[f2, h2] - 2*f2
