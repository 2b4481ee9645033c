load common

@test "designs are unbiased, and as even as they should be" {
    law design
}

@test "rlattice is reproducible" {
    for design in square hexagonal halton sobol; do
        reproducible rlattice $design --n 9000 --angle 10 -w disc:1 -f bin
    done
    pinned 3241068995 rlattice hexagonal --n 20 -w unit -N 3
    pinned 3230623796 rlattice halton --n 20 -w unit -N 3
    pinned 733710243 rlattice sobol --n 20 -w unit -N 3
}

@test "fixed designs start where the manual says" {
    fixed() { rlattice "$@" --fixed | jq -c .data; }
    is '[[1,1],[3,1],[1,3],[3,3]]' "$(fixed square --spacing 2 -w square:4)"
    is '[[3,1],[3,3],[1,1],[1,3]]' "$(fixed square --n 4 --angle 90 -w square:4)"
    is '[[9,6],[4.5,12],[13.5,2]]' "$(fixed halton --n 3 -w square:18)"
    is '[[0,0],[2,2],[1,3],[3,1]]' "$(fixed sobol --n 4 -w square:4)"
    is '[]' "$(fixed square --n 0 -w unit)"
    is $'x,y\n1,1' "$(rlattice square --n 1 --fixed -w square:2 -f csv 2>&1)" # with no note of a seed
}

@test "rlattice refuses what has no meaning" {
    refuses 2 'give either --spacing or --n' rlattice square -w unit
    refuses 2 'cannot go with' rlattice square --n 4 --spacing 1 -w unit
    refuses 1 'more than --max-points' rlattice square --spacing 1e-200 -w unit
    refuses 1 '2 or 3 dimensions, not 4' rlattice hexagonal --n 9 -w 0,1,0,1,0,1,0,1
    refuses 1 'use halton' rlattice sobol --n 9 -w 0,1,0,1,0,1,0,1,0,1,0,1,0,1
}
