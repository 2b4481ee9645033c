load common

STRAUSS='strauss(beta=2,gamma=0.2,r=0.7)'

@test "rtemper is reproducible" {
    reproducible rtemper "$STRAUSS" 0.5,2 1000,3000 --trend 'x/5' -w square:5 -q
    pinned 3001356837 rtemper "$STRAUSS" 1,2 2000 -w square:5 -q
}

@test "steps are numbered on through the stages" {
    is '25 50 60' "$(rtemper "$STRAUSS" 1,2,3 10,20,30 --nsave 25 --track track -w square:5 -q | jq '.data[0][2]' | paste -sd ' ')"
    is "$(seq 60)" "$(sed 1d track | cut -d, -f1)"
}

@test "a bad schedule is refused" {
    refuses 2 'invtemp must be a positive number, not "0"' rtemper "$STRAUSS" 1,0 100 -w unit
    refuses 2 'nrep has 2 items, but invtemp has 3' rtemper "$STRAUSS" 1,2,3 10,10 -w unit
    refuses 1 'cannot be negative' rtemper "$STRAUSS" 2 10 --trend 'x-0.5' -w unit
}
