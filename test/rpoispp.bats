load common

@test "the Poisson laws hold" {
    law poisson counts large_pattern_is_uniform_in_random_order expression narrow_peak disc \
        polygon_with_hole real_boundary image like box
}

@test "rpoispp is reproducible" {
    reproducible rpoispp 5e4 -w unit
    reproducible rpoispp '300*(x-15)' -w "$DATA/south-africa.geojson" -f bin
}

@test "a bad intensity is refused, with its place" {
    refuses 2 'lambda is -3, but cannot be negative' rpoispp -3 -w unit
    refuses 1 'but cannot be negative' rpoispp 'x-0.001' -w unit
    refuses 1 'lambda is not a number at (' rpoispp 'sqrt(x-0.001)' -w unit
    refuses 1 'give it with --lmax' rpoispp 'sin(x)/x' -w unit
    refuses 1 'above --lmax 50' rpoispp '100*x' --lmax 50 -w unit
    refuses 2 'character 5: "q" is neither a column nor defined' rpoispp '100*q' -w unit
}

@test "--lmax stands in for a bound that cannot be proved" {
    rpoispp '100*sin(x)/x' --lmax 100 -w unit -s 1 | satisfies '.data | length > 50'
}

@test "an absurd count is refused before any work" {
    refuses 1 'an intensity of 1e+06 over an area of 1e+12' rpoispp 1e6 -w square:1e6
    refuses 1 '--max-points 50' rpoispp 100 -w unit --max-points 50
}

@test "an intensity of zero gives empty replicates" {
    is '[] []' "$(rpoispp 0 -w unit -N 2 | jq -c .data | paste -sd ' ')"
}

@test "a majorant's pieces hold the field between their bounds" {
    unit majorant
}

@test "a box names its columns x, y, z, x4 and onward" {
    is x,y,z,x4,x5 "$(rpoispp 0 -w 0,1,0,1,0,1,0,1,0,1 -s 1 -f csv)"
}

@test "a list is refused, as there are no types" {
    refuses 2 'lambda has 2 values; for several types, use rmpoispp' rpoispp 30,70 -w unit
}

@test "rpoispp's values are pinned" {
    pinned 3106707261 rpoispp 5000 -w unit
    pinned 67425586 rpoispp '500*(x+2)' -w disc:2
}
