g3 1 1 0	# maximise 7 - (x-5)^2 - y^2 + 2y, with x + y <= 4 and both in [0, 10]; x - 5 is a defined variable
 2 1 1 0 0	# variables, constraints, objectives, ranges, equalities
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints
 0 2 0	# nonlinear variables in constraints, objectives, both
 0 0 0 1	# linear network variables, functions, arithmetic, flags
 0 0 0 0 0	# discrete variables
 2 2	# nonzeros in constraints, objectives
 0 0	# longest names
 0 0 1 0 0	# defined variables
V2 1 0
0 1
n-5
C0
n0
O0 1
o54
3
n7
o16
o5
v2
n2
o16
o2
v1
v1
x1
0 1
r
1 4
b
0 0 10
0 0 10
k1
1
J0 2
0 1
1 1
G0 2
0 0
1 2
