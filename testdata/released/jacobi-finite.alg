format: 1
field: Q
vars: x, y, z, w, t
order: deglex
degree: none
status: complete
certainty: proved
problem: 069453de2ee45bb0e428ae8d
checksum: 10f7b0e1789d8c863774c793
size: 11
basis:
w*t - t*w
z*t - t*z
z*w - w*z - z
y*t - t*y
y*w - w*y
y*z - z*y
x*t - t*x
x*w - w*x
x*z - z*x
x*y - y*x - w
t^3100 - t
