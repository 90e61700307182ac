# the fundamental group of Weeks's manifold
group: b, a
relations:
a^2*b^2*a^2*b^-1*a*b^-1
a^2*b^2*a^-1*b*a^-1*b^2
