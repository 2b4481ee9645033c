load common

@test "the cell process has its moments and its K function" {
    law lattice cell_moments cell_k_function cells_are_clipped
}

@test "rcell is reproducible" {
    reproducible rcell --nx 150 -w disc:1 -f bin
}

@test "--ny follows --nx, and --dy follows --dx" {
    rcell --nx 8 --ny 4 -w 0,2,0,1 -s 1 -f csv >cells
    rcell --dx 0.25 -w 0,2,0,1 -s 1 -f csv | same - cells
    rcell --nx 8 -w unit -s 1 -f csv | same - <(rcell --nx 8 --dy 0.125 -w unit -s 1 -f csv)
}

@test "a bad lattice is refused" {
    refuses 2 'give either --nx or --dx' rcell -w unit
    refuses 2 'give either --ny or --dy' rcell --nx 3 --ny 3 --dy 1 -w unit
    refuses 2 '--nmax must be a whole number from 2' rcell --nx 3 --nmax 1 -w unit
    refuses 1 'not in 3 dimensions' rcell --nx 3 -w 0,1,0,1,0,1
    refuses 1 'more than --max-points' rcell --nx 1e6 -w unit
    refuses 1 'check the units' rcell --dx 1e-200 -w unit
}

@test "rcell's values are pinned" {
    pinned 2237843514 rcell --nx 70 -w unit
}
