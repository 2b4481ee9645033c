load common

STRAUSS='strauss(beta=50,gamma=0.3,r=0.1)'
TYPED='straussm(beta=[30,20],gamma=[[0.3,0.9],[0.9,0.6]],radii=[[0.1,null],[null,0.08]])'

@test "the laws of rmh, rtemper and rags hold" {
    # Keeping freed memory spares numpy most of its page faults.
    MALLOC_TRIM_THRESHOLD_=1000000000 MALLOC_MMAP_THRESHOLD_=33554432 long_law chain
}

@test "searches, tallies and covered areas agree with their plain twins" {
    unit gibbs
}

@test "rmh is reproducible" {
    reproducible rmh "$STRAUSS" --nrep 5000 --nsave 2000 -w unit -q
    reproducible rmh "$TYPED*geyer(gamma=1.2,r=0.05,sat=2)*areaint(eta=2,r=0.03)" --trend 'x,1' --nrep 2000 -w disc:0.5,0.5,0.5 -q
    reproducible rmh 'hardcore(beta=2e4,hc=0.004)' --nrep 2000 -w unit -q
    reproducible rmh "$STRAUSS" -w unit
    pinned 249402289 rmh "$STRAUSS" --nrep 5000 -w unit -q
}

@test "watching a chain does not change it" {
    for model in "$STRAUSS" 'areaint(beta=30,eta=3,r=0.06)' 'areaint(beta=60,eta=0.3,r=0.06)*hardcore(hc=0.02)' \
        'lennard(beta=50,sigma=0.05,epsilon=1)' 'sftcr(beta=80,sigma=0.05,kappa=0.5)'; do
        rmh "$model" --nrep 5000 --p 0.5 --expand 0.1 -w unit -s 1 -f csv -q >plain
        rmh "$model" --nrep 5000 --p 0.5 --expand 0.1 -w unit -s 1 -f csv -q --track track | same - plain
    done
    rmh 'hardcore(beta=500,hc=0.3)' -w unit -s 1 --track track | same - <(rmh 'hardcore(beta=500,hc=0.3)' -w unit -s 1)
    grep -q Shift,true track
    rmh "$model" --nrep 5000 --p 0.5 --expand 0.1 -w unit -s 1 -f csv -q --nsave 777 |
        sed -n 's/^7,\(.*\),5000$/\1/p' | same - <(sed 1d plain)
}

@test "--track has a row for each proposal" {
    count=$(rmh "$STRAUSS" --nrep 5000 --n-start 0 --expand none -w unit -N 2 -s 1 -q --track track | jq -s '.[1].data | length')
    is sim,step,proposaltype,accepted,numerator,denominator,n "$(head -1 track)"
    is "10001 $count $count" "$(awk -F, '$1 == 2 && $4 == "true" {n += ($3 == "Birth") - ($3 == "Death")} END {print NR, n, $7}' track)"
}

@test "saved states are numbered apart, and stream" {
    is '1,5 2,15 3,35 4,45 5,50 6,5 7,15 8,35 9,45 10,50' \
        "$(rmh "$STRAUSS" --nrep 50 --nburn 5 --nsave 10,20 -w unit -N 2 -s 1 -f csv -q | sed 1d | cut -d, -f1,4 | uniq | paste -sd ' ')"
    is '[1,20] [2,40]' "$(rmh "$STRAUSS" --nrep 40 --nsave 20 -w unit -q | jq -c '[.sim, .data[0][2]]' | paste -sd ' ')"
    is 1 "$({ rmh "$STRAUSS" --nrep 5e10 --nsave 1e5 -w unit || true; } | head -1 | jq .sim)"
}

@test "the start is as asked" {
    is 30 "$(rmh "$STRAUSS" --n-start 30 --p 1 --nrep 100 -w unit | jq '.data | length')"
    is 50 "$(rmh "$STRAUSS" --p 1 --nrep 100 -w unit | jq '.data | length')"
    is '[["a",7],["b",3]]' "$(rmh "$TYPED" --types a,b --n-start 7,3 --p 1 --fixall --nrep 500 -w unit |
        jq -c '[.data[][2]] | group_by(.) | map([.[0], length])')"
    rmh 'strauss(beta=50,gamma=0.3,r=1e-6)' --n-start 30 --expand area=4 --p 0.999999 --nrep 1 -w unit --track track -s 1 >/dev/null
    is 120 "$(sed 1d track | cut -d, -f6)"
}

@test "--x-start maps over its records, in their own windows" {
    rmh "$TYPED" --nrep 1000 -w square:2 -N 2 -s 1 -q >start.jsonl
    jq -c '[.sim, .window, .data]' start.jsonl >expected
    rmh "$TYPED" --x-start - --nrep 0 <start.jsonl | jq -c '[.sim, .window, .data]' | same - expected
    rmh "$TYPED" --x-start start.jsonl --nrep 0 -w unit | jq -c .data |
        same - <(jq -c '.data | map(select(.[0] <= 1 and .[1] <= 1))' start.jsonl)
    refuses 1 '--x-start: the model has no type 2' rmh "$TYPED" --types a,b --x-start start.jsonl
    refuses 2 '--expand cannot go with --x-start' rmh "$TYPED" --x-start start.jsonl --expand 1
    printf 'x,y\n0.5,0.5\n' >start.csv
    refuses 2 'has no window' rmh "$STRAUSS" --x-start start.csv
    refuses 1 'type' rmh "$TYPED" --x-start start.csv -w unit
}

@test "given points stay, and are not doubled by a start that holds them" {
    printf 'x,y\n0.5,0.5\n0.2,0.7\n' >given.csv
    rmh "$STRAUSS" --cond-points given.csv --p 1 --n-start 10 --nrep 500 -w unit -s 1 >first.json
    rmh "$STRAUSS" --cond-points given.csv --p 1 --x-start first.json --nrep 500 -s 2 |
        satisfies '.data | length == 12 and .[:2] == [[0.5, 0.5], [0.2, 0.7]]'
    refuses 1 '--cond-points: (0.5, 0.5) is outside' rmh "$STRAUSS" --cond-points given.csv -w 2,3,2,3
    refuses 1 '--cond-pattern: the pattern has no window' rmh "$STRAUSS" --cond-pattern given.csv -w unit
    refuses 1 'nowhere to put' rmh "$STRAUSS" --cond-pattern first.json --n-start 1 --p 1 -w unit
    refuses 0 'given points lie closer' rmh 'hardcore(beta=1,hc=0.5)' --cond-points given.csv --nrep 1000 -w unit
}

@test "a count that still drifts gets a warning, and a settled one does not" {
    refuses 0 'still rising after 4000 steps; raise --nrep' rmh 'strauss(beta=1000,gamma=0.5,r=0.01)' --n-start 0 --nrep 4000 -w unit -s 1
    refuses 0 'still falling' rmh 'strauss(beta=50,gamma=0.3,r=0.01)' --n-start 500 --nrep 4000 -w unit -s 1
    refuses 0 'still rising' rmh 'geyer(beta=30,gamma=2,r=0.05,sat=2)' --nrep 5e5 -w square:6 -s 1
    refuses 0 'too few' rmh "$STRAUSS" --nrep 100 -w unit -s 1
    is_empty "$(rmh "$STRAUSS" -w unit -N 20 -s 1 2>&1 >/dev/null)"
    is_empty "$(rmh "$STRAUSS" --nrep 5000 --p 0.5 -w unit -N 100 -s 1 2>&1 >/dev/null)"
}

@test "a tight packing of a fixed count settles" {
    is_empty "$(rmh 'hardcore(beta=1,hc=0.1)' --p 1 --n-start 72 --periodic -w unit -s 1 2>&1 >packed.json)"
    satisfies '.data | length == 72' <packed.json
}

@test "a chain that cannot settle says so" {
    refuses 0 'did not settle' rmh 'hardcore(beta=1e8,hc=2)' --n-start 1 --expand none -w unit -s 1
    refuses 0 'did not settle' rmh 'strauss(beta=2,gamma=0.5,r=0.1)' --n-start 9 --q 1e-9 --expand none -w unit -s 1
}

@test "a chain runs in a box" {
    cube=0,1,0,1,0,1
    reproducible rmh "$TYPED" --trend z --nrep 3000 -w $cube -q
    runifpoint 5 -w 0,1,0,1,0,0.5 -s 1 >half.json
    rmh "$STRAUSS" --x-start half.json --nrep 0 | jq -c .data | same - <(jq -c .data half.json)
    rmh "$STRAUSS" --cond-pattern half.json --nrep 3000 -w $cube -s 1 | jq -c '.data | map(select(.[2] < 0.5))' |
        same - <(jq -c .data half.json)
    is '[[-0.5,1.5],true]' "$(rmhmodel "$STRAUSS" --expand area=8 -w $cube | jq -c '.control | [.window.ranges[2], .periodic]')"
    refuses 1 '(0.5, 0.5, 2) is outside' rmh "$STRAUSS" --cond-points <(printf 'x,y,z\n0.5,0.5,2\n') -w $cube
    refuses 1 'expected points in three' rmh "$STRAUSS" --cond-points <(runifpoint 1 -w unit -s 1) -w $cube
    refuses 1 'areaint works in the plane' rmh 'areaint(beta=1,eta=2,r=0.1)' -w $cube
    refuses 1 'penttinen works in the plane' rmh 'penttinen(beta=1,gamma=0.5,r=0.1)' -w $cube
    refuses 1 'two or three dimensions' rmh "$STRAUSS" -w $cube,0,1
}

@test "a radius of zero is no interaction" {
    rmh 'strauss(beta=1e4,gamma=0,r=0)' --nrep 100 -w unit -s 1 | satisfies '.data | length - 1e4 | fabs < 400'
}

@test "a broken hard core does not pass in silence" {
    refuses 1 'still lie where the model forbids' rmh 'hardcore(beta=1,hc=0.3)' --p 1 --n-start 40 --nrep 2000 -w unit
    runifpoint 40 -w unit -s 1 >start.json
    refuses 0 'warning: some starting points' rmh 'hardcore(beta=1,hc=0.3)' --x-start start.json --nrep 5
    refuses 0 'warning: some starting points' rmh 'poisson(beta=1)' --trend 'x<0.5' --x-start start.json --nrep 5
}

@test "--n-start is thinned, and may find no intensity" {
    rmh 'hardcore(beta=1,hc=0.3)' --n-start 40 --nrep 0 -w unit -s 1 |
        satisfies '.data | length > 3 and all(combinations(2) | select(.[0] != .[1]); hypot(.[0][0] - .[1][0]; .[0][1] - .[1][1]) >= 0.3)'
    rmh 'strauss(beta=0,gamma=0.6,r=0.7)' --n-start 80 --nrep 20 -w unit | satisfies '.data == []'
    rmh "$TYPED" --trend 0,1 --n-start 9,9 --nrep 0 -w unit | satisfies '[.data[][2]] | unique == [2]'
}

@test "a Poisson model needs no chain, unless one is asked for" {
    rmh 'poisson(beta=50)' -w unit -s 1 -f csv >direct
    rmh 'strauss(beta=50,gamma=1,r=1)' --n-start 3 --nrep 1e15 -w unit -s 1 -f csv | same - direct
    rmh 'poisson(beta=50)' --n-start 3 --nrep 9 --track track -w unit -s 1 -q >chain.json
    is 10 "$(wc -l <track)"
    bash -c "$(jq -r '.history[0]' chain.json) -q" | same - chain.json
}

@test "a huge expansion is pointed out" {
    refuses 0 'a smaller --expand' rmh 'sftcr(beta=0.1,sigma=0.1,kappa=0.5)' --nrep 0 -w unit
    rmh "$STRAUSS" --expand 0.3 --nrep 0 -w unit -s 1 -f csv >bare
    rmh "$STRAUSS" --expand distance=0.3 --nrep 0 -w unit -s 1 -f csv | same - bare
}

@test "--snoop obeys its commands" {
    snoop() {
        printf '%s\n' "$@" | rmh "$STRAUSS" --n-start 5 --p 0.5 --nrep 200 --expand none -w unit -s 1 -q -f csv \
            --snoop --track track 2>shown
    }
    snoop '' next 'skip 10' birth 'next death' shift 'dump state.csv' what 'skip 0' quit >result
    rmh "$STRAUSS" --n-start 5 --p 0.5 --nrep 200 --expand none -w unit -s 1 -q -f csv | same - result
    is '1, 2, 3, 13,' "$(head -4 shown | cut -d ' ' -f 2 | paste -sd ' ')"
    is 'Birth Death Shift' "$(sed -n 5,7p shown | cut -d ' ' -f 5 | paste -sd ' ')"
    is 'free from role to' "$(cut -d, -f3 state.csv | sort -u | paste -sd ' ')"
    grep -q '^overrule ' shown
    grep -q '^skip takes' shown
    fate=$(sed -n 2p track | cut -d, -f3)
    snoop overrule >result
    is 'false true' "$({ echo "$fate" && sed -n 2p track | cut -d, -f3; } | sort | xargs)"
}

@test "bad controls are refused by name" {
    refuses 2 '--q must lie strictly between' rmh "$STRAUSS" --q 1 -w unit
    refuses 2 '--fixall needs --p 1' rmh "$TYPED" --fixall -w unit
    refuses 2 'a count for each type' rmh "$TYPED" --fixall --p 1 --n-start 9 -w unit
    refuses 2 '--n-start has 3 counts' rmh "$TYPED" --n-start 1,2,3 -w unit
    refuses 2 '--ptypes sums to 1.1' rmh "$TYPED" --ptypes 0.5,0.6 -w unit
    refuses 2 '--ptypes has 1 item' rmh "$TYPED" --ptypes 1 -w unit
    refuses 2 '--nrep must be a whole number' rmh "$STRAUSS" --nrep 1.5 -w unit
    refuses 2 '--expand cannot go with --p 1' rmh "$STRAUSS" --p 1 --expand 0.1 -w unit
    refuses 2 '--expand inf is for the perfect' rmh "$STRAUSS" --expand inf -w unit
    refuses 2 'cannot go with' rmh "$STRAUSS" --periodic --no-periodic -w unit
    refuses 2 '--nburn needs --nsave' rmh "$STRAUSS" --nburn 5 -w unit
    refuses 2 'there are only 10' rmh "$STRAUSS" --nsave 50 --nrep 10 -w unit
    refuses 1 '--periodic needs a rectangular' rmh "$STRAUSS" --periodic -w disc:1
    refuses 1 'would meet itself' rmh 'areaint(beta=1,eta=2,r=0.6)' --periodic --expand none -w unit
    refuses 1 'give it with --trendmax' rmh "$STRAUSS" --trend 'sin(x)/x' -w unit
    refuses 1 '--max-points' rmh "$STRAUSS" -w square:1e6
}
