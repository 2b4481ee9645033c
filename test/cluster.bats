load common

@test "the cluster processes' laws hold" {
    long_law cluster
}

@test "the cluster processes' laws hold in boxes and on tori" {
    law cluster_space
}

@test "the cluster tools are reproducible" {
    reproducible rthomas 5000 0.01 10 -w unit -f bin
    reproducible rmatclust 20 0.5 '10*(x-15)' -w "$DATA/south-africa.geojson" -f bin
    reproducible rcauchy 3000 0.1 10 -w unit -f bin --save-parents parents.csv
    reproducible rvargamma 30 0.05 5 -w disc:1 --n-cond 400 --w-cond -1,0.5,-1,1
    reproducible rcauchy 30 0.05 5 -w unit --lambda-only --dim 32
    reproducible rvargamma 3000 0.02 10 -w 0,1,0,1,0,1 -f bin
    reproducible rcauchy 3000 0.02 10 --periodic -w 0,1,0,1,0,1 -f bin
    reproducible rthomas 100 0.02 100 -w 'POLYGON((0 0,1 0,10 10,9 10))' -f bin
}

@test "the cluster tools' seeded values stay as they are" {
    pinned 172348123 rthomas 10 0.05 8 -w unit
    pinned 184096341 rmatclust 10 0.1 8 -w unit --n-cond 30
    pinned 2624740775 rcauchy 30 0.01 5 -w unit
    pinned 1474472944 rvargamma 30 0.02 5 -w unit --digits 10
}

@test "saving the parents or the intensity leaves the points alone" {
    rcauchy 3000 0.1 5 -w unit -s 1 -o plain.csv
    rcauchy 3000 0.1 5 -w unit -s 1 -o traced.csv --save-parents parents.csv --save-lambda a.asc --dim 8
    is x,y,parent "$(head -n 1 traced.csv)"
    cut -d, -f 1,2 traced.csv | same - plain.csv
    is $(($(wc -l <parents.csv) - 1)) "$(tail -n +2 traced.csv | cut -d, -f 3 | sort -un | wc -l)"
    rcauchy 3000 0.1 5 -w unit -s 1 --lambda-only --dim 8 -f asc | same - a.asc
}

@test "the random intensity is that of all the parents, and is missing outside the window" {
    rthomas 10 0.1 '5+x' -w disc:1 -s 1 --all-parents --save-parents parents.json --lambda-only --dim 4 -f csv >own
    satisfies '.window.xrange == [-1.4, 1.4]' parents.json
    rthomas --parents parents.json 0.1 '5+x' -w disc:1 -s 2 --lambda-only --dim 4 -f csv | same - own
    rthomas 10 0.1 5 -w disc:1 -s 1 --lambda-only | satisfies '.dim == [128, 128] and .data[0][0] == null'
}

@test "given parents are mapped over, and keep their marks" {
    rpoispp 5 -w square:2 -N 3 -s 1 | rthomas --parents - --scale 0.02 --mu 20 -N 2 -s 2 >out
    is '1 2 3 4 5 6' "$(jq -r 'select(.window.xrange == [0, 2] and (.data | length) > 99) | .sim' out | paste -sd ' ')"
    printf 'x,y,id\n9,9,far\n0.5,0.5,007\n' >given.csv
    is 1 "$(rmatclust --parents given.csv 0.1 30 -w unit -s 1 --save-parents p.csv | jq '.data[0][2]')"
    is 'x,y,id 0.5,0.5,007' "$(paste -sd ' ' p.csv)"
    is '[]' "$(echo x,y | rthomas --parents - 0.1 5 -w unit | jq -c .data)"
    refuses 2 'has no window' rthomas --parents given.csv 0.1 5
    refuses 2 '--kappa cannot go with --parents' rthomas --parents given.csv --kappa 1 0.1 5 -w unit
}

@test "a fixed count is met in every replicate, however far below the mean" {
    for n in 0 3 120; do
        is "20 $n" "$(rthomas 10 0.05 8 --n-cond $n -w unit -N 20 -s 1 | jq '.data | length' | uniq -c | xargs)"
    done
}

@test "a fixed count that cannot be reached fails with the reason, and leaves no file" {
    refuses 1 '--n-cond 9000 is out of reach: the model puts at most 85 points' rthomas 10 0.05 8.5 --n-cond 9000 -w unit
    refuses 1 '--n-cond 250 was not reached in 500 trials: the model puts about 8' \
        rthomas 10 0.05 8.5 --n-cond 250 --giveup 500 -w unit -s 1 -o out.json
    [ ! -e out.json ]
    refuses 1 'at most 0 points in --w-cond' rcauchy 10 0.05 8 --n-cond 1 --w-cond 2,3,2,3 --giveup 9 -w unit
    refuses 1 'at most 0 points in the window' rthomas --parents - 0.1 5 --n-cond 1 --giveup 9 -w unit <<<x,y
    refuses 1 'points are more than --max-points' rthomas 10 0.05 8 --n-cond 1e12 -w unit
}

@test "the naive algorithm says when it steps in, or aside" {
    refuses 0 'no parent is more than 0.2 from' rthomas '10*exp(x)' 0.05 4 -w unit
    refuses 0 'no parent is more than 0.7631 from' rvargamma '10*exp(x)' 0.1 4 -w unit
    refuses 0 'no parent is more than 0.3 from' rcauchy '10*exp(x)' 0.1 4 --expand 0.3 -w unit
    is_empty "$(rthomas '10*exp(-x*x)/exp(-x*x)' 0.05 4 --kappamax 10.5 -w unit -s 1 2>&1 >/dev/null)"
    refuses 0 'within --poisthresh' rthomas 10 1e4 4 --algorithm naive -w unit
    refuses 1 'steps to draw' rthomas 10 1e6 4 --algorithm naive --poisthresh 0 -w unit
    refuses 0 '--expand has no effect' rthomas 10 0.05 4 --expand 1 -w unit
}

@test "in a box, the naive margin is that of the kernel in space" {
    margin() {
        refuses 0 "no parent is more than $1 from" "${@:2}" 'exp(z/1e4)/1e3' 1 1 -w 0,1,0,1,0,1
    }
    margin 4 rthomas
    margin 12.68 rcauchy --thresh 0.1 # 3 F(3, 1)
    margin 8.406 rvargamma --nu 1 --thresh 0.01 # the gamma distribution of shape 3
}

@test "an image of kappa that stops at the window's edge gets a warning" {
    ppimage 10 -w unit --dim 2 -o kappa.asc
    refuses 0 'so the points thin out nearby' rthomas @kappa.asc 0.05 4 </dev/null
    is_empty "$(rthomas @kappa.asc 0.05 4 -w 0.3,0.7,0.3,0.7 2>&1 >/dev/null)"
}

@test "bad cluster parameters are refused" {
    refuses 2 'kappa is -1, but cannot be negative' rthomas -1 0.1 4 -w unit
    refuses 1 'parents lie outside the window too' rthomas '10*x' 0.1 4 -w unit -q
    refuses 1 'above --mumax 2' rthomas 10 0.1 '4*x' --mumax 2 -w unit
    refuses 2 'scale must be a positive number' rmatclust 10 0 4 -w unit
    refuses 2 'from 1e-100 to 1e100' rcauchy 10 1e-200 4 -w unit
    refuses 2 '--nu must be above -1' rvargamma 10 0.1 4 --nu -1 -w unit
    refuses 2 '--thresh must be a probability' rcauchy 10 0.1 4 --thresh 0 -w unit
    refuses 2 '--w-cond needs --n-cond' rthomas 10 0.1 4 --w-cond unit -w unit
    refuses 2 '--all-parents needs --save-parents' rthomas 10 0.1 4 --all-parents -w unit
    refuses 2 'needs --algorithm naive' rthomas 10 0.1 4 --all-parents --save-parents p --algorithm bk -w unit
    refuses 2 '--dim needs --save-lambda' rthomas 10 0.1 4 --dim 8 -w unit
    refuses 2 'rnorm draws a random number' rthomas 10 0.1 'rnorm(4)' -w unit
    refuses 1 'two or three dimensions, not in 4' rthomas 10 0.1 4 -w 0,1,0,1,0,1,0,1
    refuses 2 'needs a planar window' rthomas 10 0.1 4 --lambda-only -w 0,1,0,1,0,1
    refuses 1 '--w-cond has 2 dimensions' rthomas 10 0.1 4 --n-cond 3 --w-cond unit -w 0,1,0,1,0,1
    refuses 1 '--periodic needs a rectangular window or a box' rthomas 10 0.1 4 --periodic -w disc:1
    refuses 2 'cannot go with' rthomas 10 0.1 4 --periodic --lambda-only -w unit
    refuses 1 'check the units' rthomas 1e6 0.1 1e6 -w unit
}

@test "clusterkernel gives the usual radii" {
    is '0.4 0.1' "$({ clusterkernel Thomas 0.1 --radius; clusterkernel MatClust 0.1 --thresh 0.5; } | xargs)"
    is '7.6309 11.5289 999.9995' "$(for model in vargamma 'vargamma --nu 2' cauchy; do
        xargs clusterkernel --scale 1 --radius <<<"$model"
    done | xargs printf '%.4f\n' | xargs)"
    is Inf "$(clusterkernel vargamma 1 --at 0)"
    refuses 2 'ask for --at' clusterkernel thomas 1
    refuses 2 '--at must be a number, 0 or more, not "-1"' clusterkernel thomas 1 --at 1,-1
    refuses 2 'model must be one of thomas|' clusterkernel normal 1 --radius
    refuses 2 'only the vargamma kernel takes --nu' clusterkernel thomas 1 --nu 1 --radius
}

@test "clusterfield's image holds mu points for each parent" {
    mass='[.data[][]] | add / length'
    clusterfield thomas 0.05 --mu 8 </dev/null | satisfies "$mass - 8 | fabs < 1e-9"
    clusterfield vargamma 0.03 --dim 129 </dev/null | satisfies "$mass - 1 | fabs < 0.01"
    is '1 2' "$(rpoispp 5 -w unit -N 2 -s 1 | clusterfield cauchy 0.1 --dim 8 | jq .sim | xargs)"
    refuses 0 'too coarse for a scale of 0.001' clusterfield thomas 0.001 --dim 8 </dev/null
    refuses 1 'model is inf at (0, 0)' clusterfield 1/r 1 --dim 3 </dev/null
    refuses 1 'but cannot be negative' clusterfield thomas 0.1 --mu x-0.5 </dev/null
    refuses 2 'has no window' clusterfield thomas 0.1 <<<$'x,y\n1,1'
}
