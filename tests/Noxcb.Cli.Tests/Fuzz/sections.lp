\ Every section and kind of term.
Minimize
 cost: 2 x - 3 y + z[1] + 7 + [ 4 x ^ 2 + 2 x * y + 2 y ^ 2 ] / 2
Subject To
 first: x + y >= 2
 ranged: -1 <= x - z[1] <= 4
 disc: y + [ x ^ 2 + z[1] ^ 2 ] <= 20
 b + n - s = 1
Bounds
 -inf <= y <= 8
 z[1] free
 s <= 5
Generals
 n
Binaries
 b
Semi-continuous
 s
End
