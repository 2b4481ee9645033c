load common

HARD='multihard(beta=[30,20],hradii=[[null,0.05],[0.05,0]])'

@test "rags is reproducible" {
    reproducible rags 'areaint(beta=100,eta=2,r=0.07)' --trend x --ncycles 10 -w 'POLYGON((0 0,1 0,0 1))'
    reproducible rags "$HARD" --periodic -w unit
    pinned 4045726507 rags "$HARD" -w unit
}

@test "the types are named, and the window is honoured" {
    rags "$HARD" --types oak,ash -w 2,3,4,5 -s 1 |
        satisfies '([.data[][2]] | unique) == ["ash", "oak"] and all(.data[]; .[0] >= 2 and .[1] >= 4)'
}

@test "the default run goes on until it has settled, and a short one is pointed out" {
    # Just below the phase transition, the first cycle's dense patches are slow to melt.
    model='areaint(beta=1.3,eta=1000,r=0.04)'
    rags "$model" -w unit -s 1 | satisfies '.data | length < 30'
    refuses 0 'still falling after 100 cycles' rags "$model" --ncycles 100 -w square:3 -s 1
}

@test "a model that the sampler cannot run is refused" {
    refuses 2 'strauss: the alternating sampler takes' rags 'strauss(beta=1,gamma=0.5,r=1)' -w unit
    refuses 2 'no core between points of the same type' rags 'multihard(beta=1,hradii=[[1,1],[1,0]])' -w unit
    refuses 2 'needs eta of 1 or more' rags 'areaint(beta=1,eta=0.5,r=1)' -w unit
    refuses 1 '--periodic needs a rectangular' rags "$HARD" --periodic -w disc:1
}
