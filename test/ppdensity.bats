load common

@test "the estimates agree with sums over all the pairs" {
    law density
}

@test "the image is an intensity right up to the boundary" {
    runifpoint 200 -w disc:1 -s 1 -o points.json
    ppdensity --sigma 0.3 --dim 6 points.json -o density.json
    rpoispp @density.json -w disc:1 -N 2000 -s 2 2>notes |
        satisfies -s 'map(.data | length) | (add / length - 200 | fabs) < 1.3'
    is_empty "$(cat notes)"
}

@test "each pattern keeps its keys and gets its own sigma, at any thread count" {
    rthomas 9 0.05 9 -w unit -N 3 -s 1 -f csv | sed 1s/sim/plot/ >plots.csv
    ppdensity --by plot -w bbox --sigma likelihood --dim 64 plots.csv -j1 >one
    ppdensity --by plot -w bbox --sigma likelihood --dim 64 plots.csv -j4 | same - one
    satisfies -s 'map(.keys.plot) == [1, 2, 3] and (map(.sigma) | unique | length) == 3' one
    is sim,plot,x,y,density "$(ppdensity --by plot -w unit --at-points plots.csv | sed -n 1p)"
}

@test "patterns with no point, one point or one place have estimates" {
    for sigma in 0.1 scott likelihood; do
        runifpoint 0 -w unit | ppdensity -q --sigma $sigma --dim 2 | satisfies '.data == [[0, 0], [0, 0]]'
        runifpoint 1 -w unit -s 1 | ppdensity -q --sigma $sigma --dim 1 | satisfies '(.data[0][0] - 1 | fabs) < 1e-9'
        runifpoint 1 -w unit -s 1 | ppdensity -q --sigma $sigma --at-points | satisfies '.data[0][2] == 0'
    done
    printf '%s\n' x,y .5,.5 .5,.5 | ppdensity -w unit --sigma likelihood 2>&1 >/dev/null | grep 'still rises'
}

@test "a replicate that lacks the type has a missing risk" {
    rmpoispp 0,20 --types a,b -w unit -s 1 -N 2 | ppdensity --risk a --dim 1 2>notes | satisfies '.data == [[null]]'
    grep 'the risk is missing' notes
}

@test "ppdensity refuses what it cannot estimate" {
    printf '%s\n' x,y,type,w .1,.2,a,1 .3,.4,b,-1 >points.csv
    refuses 2 'scott or likelihood' ppdensity --sigma silverman -w unit points.csv
    refuses 1 'check the units' ppdensity --sigma 1e-12 -w unit points.csv
    refuses 1 'is -1 at (0.3, 0.4)' ppdensity --weights w -w unit points.csv
    refuses 1 "no point's type is that of --risk" ppdensity --risk c -w unit points.csv
    refuses 1 'no column "kind"' ppdensity --risk a --column kind -w unit points.csv
    refuses 2 'has no window' ppdensity points.csv
    refuses 1 'not in 3 dimensions' ppdensity <(runifpoint 5 -w 0,1,0,1,0,1)
}
