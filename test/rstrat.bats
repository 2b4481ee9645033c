load common

@test "the laws of stratified points hold" {
    law lattice stratified stratified_is_clipped
}

@test "rstrat is reproducible" {
    reproducible rstrat --nx 100 --k 3 -w disc:1 -f bin
}

@test "a cell may hold more than a block, or nothing" {
    is '[5000,5000]' "$(rstrat --nx 2 --ny 1 --k 5000 -w unit | jq -c '.data | group_by(.[0] < 0.5) | map(length)')"
    is x,y "$(rstrat --nx 2 --k 0 -w unit -s 1 -f csv)"
}

@test "a bad request is refused" {
    refuses 2 'give either --nx or --dx' rstrat --k 2 -w unit
    refuses 2 '--k must be a whole number' rstrat --nx 2 --k 1.5 -w unit
    refuses 1 'more than --max-points' rstrat --nx 1000 --k 1e6 -w unit
}

@test "rstrat's values are pinned" {
    pinned 854929063 rstrat --nx 50 --ny 40 --k 3 -w unit
}
