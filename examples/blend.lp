\ Two products share two machines. The most profit is 36, from 2 doors and 6 windows.
Maximize
 profit: 3 doors + 5 windows
Subject To
 cutting: 2 windows <= 12
 assembly: 3 doors + 2 windows <= 18
Bounds
 doors <= 4
End
