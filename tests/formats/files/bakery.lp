\ Trays of bread and cake. Overtime is bought in blocks of 1.5 hours.
Maximize
 profit: 12.5 bread + 20.1 cake - 8 overtime + 0.1
Subject To
 oven: 0.75 bread + 1.3 cake - overtime <= 8
 flour: 2 bread + cake <= 17
 blocks: overtime - 1.5 shifts = 0
 mix: -2 <= bread - cake <= 4
Bounds
 1 <= bread <= 9
 cake <= 6
 shifts <= 2
Generals
 bread cake shifts
End
