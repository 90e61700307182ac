# the group of the figure-eight knot
group: b, a
relations:
a^-1*b*a*b^-1*a*b*a^-1*b^-1*a*b^-1
