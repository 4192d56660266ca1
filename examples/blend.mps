* Two products share two machines. The most profit is 36, from 2 doors and 6 windows.
NAME          BLEND
OBJSENSE
    MAX
ROWS
 N  profit
 L  cutting
 L  assembly
COLUMNS
    doors     profit             3.0   assembly           3.0
    windows   profit             5.0   cutting            2.0
    windows   assembly           2.0
RHS
    hours     cutting           12.0   assembly          18.0
BOUNDS
 UP limits    doors              4.0
ENDATA
