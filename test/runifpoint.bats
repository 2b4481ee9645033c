load common

count() {
    "$@" -q -s 1 | jq '.data | length'
}

@test "the laws of uniform points hold" {
    law fixed uniform uniform_in_a_box
}

@test "runifpoint is reproducible" {
    reproducible runifpoint 3e4 -w disc:1 -f bin
}

@test "the count is exact in any window, and at the edges of blocks" {
    printf 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value 0\n0 1\n' >mask.asc
    for window in unit disc:1 mask.asc "$DATA/norway.geojson" 0,1,0,1,0,1; do
        is 4097 "$(count runifpoint 4097 -w "$window")"
    done
    for n in 0 1 4096; do
        is "$n" "$(count runifpoint "$n" -w unit)"
    done
    is 12 "$(count runifpoint '3*k' -D k=4 -w unit)"
}

@test "--like copies each pattern's count and window" {
    rpoispp 5 -w disc:2 -N 4 -s 1 >patterns
    is "$(jq -c '[.window, (.data | length)]' patterns)" \
        "$(runifpoint --like patterns | jq -c '[.window, (.data | length)]')"
    refuses 2 'has no window' runifpoint --like <<<$'x,y\n1,2'
    refuses 2 '--n cannot go with --like' runifpoint --n 3 --like patterns
}

@test "a bad count is refused" {
    refuses 2 'n is 2.5, but must be a whole number' runifpoint 2.5 -w unit
    refuses 2 'n is -1, but must be a whole number' runifpoint -1 -w unit
    refuses 2 'n is not a number' runifpoint NA -w unit
    refuses 2 'n is a count, so it cannot vary' runifpoint '10*x' -w unit
    refuses 2 'for several types, use rmpoint' runifpoint 3,4 -w unit
    refuses 1 '1e+12 points are more than --max-points' runifpoint 1e12 -w unit
}

@test "runifpoint's values are pinned" {
    pinned 2656567843 runifpoint 5000 -w disc:1
}
