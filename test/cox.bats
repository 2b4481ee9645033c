load common

@test "the laws of Gaussian fields and Cox processes hold" {
    long_law cox
}

@test "the Cox tools are reproducible" {
    reproducible rlgcp exponential 10 --scale 0.02 --dim 600 -w unit -f bin
    reproducible rlgcp matern x/10 --nu 1 --scale 2 --dim 32 --n-cond 2000 -w "$DATA/south-africa.geojson"
    reproducible rgrf stable --alpha 1.5 --scale 0.1 --dim 20,30 -w disc:1
    reproducible rpsncp --lambda 3000,4000 --alpha 1 -w unit -f bin
    pinned 3080962083 rlgcp exponential 4 --scale 0.1 -w unit
    pinned 1680396557 rgrf gauss --scale 0.1 --dim 16 -w unit --digits 6
    pinned 2077550944 rpsncp -w unit -q
}

@test "the default pixels are near-square, and several to a scale" {
    is '[128,32]' "$(rgrf exp --scale 1 -w 0,4,0,1 | jq -c .dim)"
    is '[320,80]' "$(rgrf Exponential --scale 0.1 -w 0,4,0,1 --digits 1 | jq -c .dim)"
    ppimage 1 -w unit --dim 50 -o mean.asc
    is '[200,200]' "$(rgrf exp @mean.asc --scale 0.05 --digits 1 </dev/null | jq -c .dim)"
    refuses 0 'too coarse for a scale of 1e-09' rlgcp gauss 1 --scale 1e-9 -w 0,1,0,1e-7
}

@test "a field is its mean plus noise, and is missing outside the window" {
    is '[[null,-0.25,0.25,null],[-0.75,-0.25,0.25,0.75]]' \
        "$(rgrf gauss x --var 0 --scale 1 --dim 4 -w disc:1 | jq -c '.data[:2]')"
    is '[[2]]' "$(rgrf gauss --mu 2 --var 0 --scale 1 --dim 1 -w unit | jq -c .data)"
}

@test "an image as the mean gives the window, and its gaps have no points" {
    ppimage 5 -w disc:1 --dim 8 -o mean.asc
    rlgcp gauss @mean.asc --scale 0.2 -s 1 --save-lambda lambda.json </dev/null | satisfies '.window.type == "mask"'
    satisfies '.data[0][0] == null and .data[64][64] > 0' lambda.json
    refuses 0 'there are no points there' rlgcp gauss @mean.asc --scale 0.2 -w -1,1,-1,1
}

@test "a mean with a pole is levelled off, with a warning" {
    refuses 0 'is levelled off there' rlgcp gauss '3 - log(x^2 + y^2) / 2' --scale 0.2 -w unit
}

@test "running out of memory in a transform is an error" {
    unless_sanitized
    for limit in $(seq 20000 6000 80000); do
        status=0
        (ulimit -v "$limit" && exec rgrf exp --scale 1e-6 --dim 1000000,1 -w unit -j1 -s 1 -f bin) >out 2>err || status=$?
        [ $status -eq 0 ] || is '1 rgrf: out of memory' "$status $(cat err)"
    done
}

@test "a covariance that cannot be embedded gets a warning with the size of the error" {
    refuses 0 'is off by up to 0.00' rgrf gauss --scale 100 --dim 8 -w unit
    is_empty "$(rgrf gauss --scale 1 -w unit 2>&1 >/dev/null)"
}

@test "a fixed count is met, or fails with the reason" {
    is '5 70' "$(rlgcp gauss 4 --scale 0.2 --dim 16 --n-cond 70 -w disc:0.5 -N 5 -s 1 | jq '.data | length' | uniq -c | xargs)"
    refuses 1 '--n-cond 0 was not reached in 5 trials' rlgcp gauss 8 --scale 0.2 --dim 8 --n-cond 0 --giveup 5 -w unit
    for n in 0 2e5; do
        refuses 1 'is out of reach: the model puts about' rlgcp exp 8 --scale 0.05 --n-cond $n -w unit -s 1
    done
    refuses 1 'is out of reach' rlgcp exp 4 --var 0 --scale 0.1 --n-cond 5000 -w unit -s 1
    refuses 1 'about 0 points in --w-cond' rlgcp exp 4 --scale 0.1 --n-cond 1 --w-cond 2,3,2,3 -w unit
    is 20 "$(rlgcp exp 4 --scale 0.1 --dim 16 --n-cond 190 -w unit -N 20 -s 1 | wc -l)"
}

@test "bad covariances and means are refused" {
    refuses 2 'model must be one of exponential|' rgrf spherical --scale 1 -w unit
    refuses 2 'needs --scale' rgrf gauss -w unit
    refuses 2 'needs --beta' rgrf gencauchy --alpha 1 --scale 1 -w unit
    refuses 2 'takes no --nu' rlgcp gauss 1 --nu 1 --scale 1 -w unit
    refuses 2 '--alpha must be above 0, and at most 2' rgrf stable --alpha 2.5 --scale 1 -w unit
    refuses 1 'mu is not a number at (' rlgcp gauss 'log(x - 0.5)' --scale 1 -w unit
    refuses 1 'mu is not a finite number in' rgrf gauss 'log(x - 0.5)' --scale 1 -w unit
    refuses 1 'check the units' rlgcp gauss 100 --scale 1 -w unit
    refuses 1 'give a smaller --dim' rgrf exponential --scale 1 --dim 30000 -w unit
    refuses 1 'in the plane' rlgcp gauss 1 --scale 1 -w 0,1,0,1,0,1
}

@test "rpsncp counts its types from any list, and spells out a random alpha" {
    types() {
        rpsncp "$@" -w unit -s 1 -q | jq -r '[.data[][2]] | unique | join(" ")'
    }
    is '1 2 3 4' "$(types)"
    is '1 2' "$(types --alpha NA,1,2,NA)"
    is 'a b c' "$(types --types a,b,c --omega 0.02 --alpha 0)"
    alpha=$(rpsncp --kappa 20,30 -w unit -s 1 -o drawn.csv 2>&1 | grep -o '\[\[.*')
    rpsncp --kappa 20,30 --alpha "$alpha" -w unit -s 1 -f csv | same - drawn.csv
}

@test "rpsncp refuses parameters that do not fit together" {
    refuses 2 '--kappa has 3 values, for 2 types' rpsncp --lambda 1,2 --kappa 1,2,3 -w unit
    refuses 2 '--alpha must have 2 rows of 2' rpsncp --lambda 1,2 --alpha '[[0,1,1],[0]]' -w unit
    refuses 2 'above -1, not -1 in row 2, column 1' rpsncp --alpha '[[0,1],[-1,0]]' -w unit
    refuses 2 'needs --nu above 0' rpsncp --kernels vargamma --nu -0.25 --alpha 1 -w unit
    refuses 2 '--types has "a" twice' rpsncp --types a,a --alpha 1 -w unit
    refuses 2 '--epsth must be' rpsncp --epsth 0 -w unit
    refuses 1 'above --lmax 5' rpsncp --lambda '10*x' --lmax 5 -w unit
    refuses 1 'parents are within reach' rpsncp --omega 1e4 --alpha 0 -w unit
}
