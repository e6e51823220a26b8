* Trays of bread and cake. Overtime is bought in blocks of 1.5 hours.
NAME          BAKERY
OBJSENSE
    MAX
ROWS
 N  profit
 L  oven
 L  flour
 E  blocks
 G  mix
COLUMNS
    M1        'MARKER'                 'INTORG'
    bread     profit            12.5   oven              0.75
    bread     flour                2   mix                  1
    cake      profit            20.1   oven               1.3
    cake      flour                1   mix                 -1
    M2        'MARKER'                 'INTEND'
    overtime  profit              -8   oven                -1
    overtime  blocks               1
    shifts    blocks            -1.5
RHS
    RHS       profit            -0.1   oven                 8
    RHS       flour               17   mix                 -2
RANGES
    RNG       mix                  6
BOUNDS
 LO BND       bread                1
 UP BND       bread                9
 UP BND       cake                 6
 UI BND       shifts               2
ENDATA
