# a recurrence with periodic solutions
ring: difference
vars: x
relations:
x(2)*x(0) - x(1)
