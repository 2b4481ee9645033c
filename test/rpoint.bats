load common

@test "the laws of points with a density hold" {
    law fixed density density_in_a_box narrow_peak image_nearly_all_missing \
        image_coarser_than_the_polygon
}

@test "rpoint is reproducible" {
    reproducible rpoint 3e4 'x^2' -w disc:1 -f bin
}

@test "a density of zero is refused at once, unless no point is wanted" {
    refuses 1 'f is zero all over the window' rpoint 5 0 -w unit
    refuses 1 'f is zero all over the window' rpoint 5 'x>2' -w unit
    printf 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n0 1\n' >right.asc
    refuses 1 'f is zero all over the window' rpoint 5 @right.asc -w unit
    is x,y "$(rpoint 0 0 -w unit -s 1 -f csv)"
}

@test "a bad density is refused, with its place" {
    refuses 1 'but cannot be negative' rpoint 5 'x-0.5' -w unit
    refuses 1 'give it with --fmax' rpoint 5 'sin(x)/x' -w unit
    refuses 1 'above --fmax 0.5' rpoint 5 x --fmax 0.5 -w unit
    refuses 2 '--fmax must be a positive number' rpoint 5 x --fmax 0 -w unit
}

@test "--fmax stands in for a bound, and --giveup limits the proposals" {
    rpoint 500 'sin(x)/x' --fmax 1 -w unit -s 1 | satisfies '.data | length == 500'
    refuses 1 'gave up after 1 proposal for each point' rpoint 500 x --giveup 1 -w unit -s 1
}

@test "--like takes the count and the window" {
    runifpoint 17 -w 2,3,0,1 | rpoint --like 'x>2.5' | satisfies '.data | map(select(.[0] > 2.5)) | length == 17'
}

@test "rpoint's values are pinned" {
    pinned 603326091 rpoint 5000 'x^2+y^2' -w unit
}
