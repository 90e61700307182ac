# the group of Whitehead's link
group: b, a
relations:
a*b*a*b^-1*a^-1*b^-1*a*b*a^-1*b^-1*a^-1*b*a*b*a^-1*b^-1
