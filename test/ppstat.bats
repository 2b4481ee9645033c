load common

# Two pairs at distances 1 and 3, and two points that coincide.
six() {
    printf '%s\n' x,y,type 2,4,a 3,4,b 3,6,a 6,6,b 4,1,a 4,1,a
}

# usage: values OPTION...
values() {
    six | ppstat -q -w square:8 --r 0,1,2,3,4 --digits 7 "$@" | sed 1d | cut -d , -f 2 | paste -sd ' '
}

@test "the estimators agree with brute force and with theory" {
    law summary
}

@test "ties between distances fall as they do in spatstat" {
    is '4.266667 8.533333 12.8 25.14209 57.93003' "$(values K)"
    is '4.266667 9.142857 14.83175 28.16 71.07048' "$(values K --correction translate)"
    is '3.555556 5.333333 21.33333 NA NA' "$(values K --correction border)"
    is '0 0.3333333 0.6666667 0.8333333 0.8333333' "$(values G)"
    is '0 0.3333333 0.6666667 0.75 1' "$(values G --correction border)"
}

@test "the output is CSV, by default at 513 distances that suit the pattern" {
    rpoispp 50 -w 0,2,0,1 -s 1 -o pattern.json
    ppstat K pattern.json >k.csv
    is 'r,K,theory 0.25 514' "$(head -1 k.csv) $(tail -1 k.csv | cut -d , -f 1) $(wc -l <k.csv)"
    is 0.99999 "$(ppstat G pattern.json --digits 9 | tail -1 | cut -d , -f 3)"
    is 0.4 "$(ppstat L pattern.json --rmax 0.4 | tail -1 | cut -d , -f 3)"
    is 0,NA,1 "$(ppstat pcf pattern.json | sed -n 2p)"
    is '["table","F","km"]' "$(ppstat F pattern.json -f json | jq -c '[.type, .function, .correction]')"
}

@test "each replicate has its rows, even an empty one" {
    is 'sim,r,K,theory 1,0,NA,0 2,0,NA,0' "$(rpoispp 0 -w unit -N 2 | ppstat K --r 0 | paste -sd ' ')"
    is '1,0,0 1,NA,0' "$(for f in F G; do rpoispp 0 -w unit | ppstat $f --r 1 | sed 1d; done | paste -sd ' ')"
}

@test "the bytes do not depend on the threads or on the vector path" {
    rmpoispp 700,500 --types a,b -w unit -N 2 -s 1 -o square.json
    rpoispp 6 -w "$DATA/south-africa.geojson" -q -s 1 -o country.json
    runifpoint 600 -w 0,1,0,1,0,1 -s 1 -o cube.json
    while read -ra command; do
        ppstat "${command[@]}" -j1 >one
        POINTSIM_SIMD=avx2 ppstat "${command[@]}" | same - one
        POINTSIM_SIMD=off ppstat "${command[@]}" -j5 | same - one
    done <<-END
		K square.json
		pcf --from a --to b square.json
		F square.json
		K --pairs --lambda 1+x square.json
		K cube.json
		L --rmax 2 country.json
		K --correction translate country.json
		G country.json
	END
}

@test "G warns of steps that are too long, and divides those of a list without 0" {
    rpoispp 400 -w unit -s 1 -o pattern.json
    ppstat G --r 0,0.03 pattern.json 2>&1 >/dev/null | grep 'warning: such long steps'
    is "$(ppstat G --rmax 0.03 pattern.json | tail -1)" "$(ppstat G --r 0.03 pattern.json 2>&1 | tail -n +2)"
}

@test "--column names the types, and a replicate may lack one" {
    six | sed 1s/type/species/ >six.csv
    is "$(six | ppstat K -w square:8 --from a --to b)" \
        "$(ppstat K -w square:8 --from a --to b --column species six.csv)"
    printf '%s\n' sim,x,y,type 1,0,0,a 1,1,1,b 2,0,0,a >two.csv
    ppstat K -w unit --r 0 --from a --to b two.csv >k.csv 2>errors
    is 2,0,NA,0 "$(tail -1 k.csv)"
    grep "in some replicates, no point's type is that of --to" errors
}

@test "--lambda takes an expression, a column, an image or a fit" {
    rpoispp '300*exp(-2*x)' -w unit -s 1 -o trend.json
    set -- K --r 0.1,0.2 --digits 6
    want=$(ppstat "$@" trend.json --lambda 'ifelse(x<0.5,200,70)')
    is "$want" "$(ppmark 'v=ifelse(x<0.5,200,70)' trend.json | ppstat "$@" --lambda v)"
    ppimage 'ifelse(x<0.5,200,70)' -w unit --dim 2 -o step.asc
    is "$want" "$(ppstat "$@" trend.json --lambda @<(cat step.asc))"
    is "$want" "$(ppstat "$@" trend.json --lambda 'v*k' -D v=@step.asc -D k=1)"
    is "$want" "$(ppstat "$@" trend.json --lambda @<(ppimage v -D v=@step.asc --dim 2 -f csv))"
    ppfit poisson --trend x trend.json >fit.json
    formula=$(jq -r '"exp(\(.data[0][1])+\(.data[1][1])*x)"' fit.json)
    is "$(ppstat "$@" trend.json --lambda "$formula")" "$(ppstat "$@" trend.json --lambda @fit.json)"

    refuses 1 'lambda is 0 at' ppstat K trend.json --lambda 'x>0.5'
    refuses 1 'must be positive' ppstat K trend.json --lambda -1
    refuses 1 'lambda has no value at' ppstat K trend.json --lambda @<(ppimage 1 -w square:0.5 --dim 2)
    refuses 1 'not an image' ppstat K trend.json --lambda @trend.json
    refuses 1 'neither an image nor a fit' ppstat K trend.json --lambda @<(ppstat K -f json trend.json)
    refuses 2 '--lambda is only for' ppstat G trend.json --lambda 1
}

@test "several fits are matched to patterns by their keys, or else their numbers" {
    printf '%s\n' slope -3 2 | rpoispp '100*exp(slope*x)' --params - -w unit -s 1 >study.json
    rpoispp 100 -w unit -N 2 -s 1 >replicates.json
    for file in study.json replicates.json; do
        ppfit poisson --trend x $file | tac >fits.json
        is "$(tail -1 $file | ppstat K --r 0.1 --lambda @<(head -1 fits.json) | tail -1)" \
            "$(ppstat K --r 0.1 --lambda @fits.json $file | tail -1)"
    done
    refuses 1 'no keys tell which' ppstat K --lambda @fits.json <(rpoispp 50 -w unit)
    ppfit poisson study.json >fits.json
    refuses 1 'no key slope' ppstat K --lambda @fits.json replicates.json
    refuses 1 'no fit for slope 5' ppstat K --lambda @fits.json <(sed s/:-3/:5/ study.json)
}

@test "--pairs keeps the input's keys, and copes with missing types and empty patterns" {
    printf '%s\n' plot,x,y,marks p,1,1,b p,2,1,a p,3,3,NA q,1,1,a >plots.csv
    ppstat K --pairs --by plot -w square:8 --r 1 --correction none plots.csv 2>errors | cut -d , -f 2-6 >k.csv
    is 'plot,from,to,r,K p,a,a,1,NA p,a,b,1,64 p,b,a,1,64 p,b,b,1,NA q,a,a,1,NA' "$(paste -sd ' ' k.csv)"
    grep 'leaves out the points whose marks is missing' errors
    is from,to,r,G,theory "$(rmpoispp 0,0 -w unit | ppstat G --pairs)"
    refuses 1 'too many for --pairs' ppstat K --pairs --column x <(runifpoint 300 -w unit)
}

@test "ppenvelope tests each pair of types as it would that pair alone" {
    rmpoispp 30,40 --types a,b -w unit -s 1 >observed.json
    rlabel -N 39 -s 2 observed.json >labels.json
    set -- L observed.json labels.json --r 0.05,0.1,0.2 --digits 9
    ppenvelope "$@" --pairs >tests.json
    is 'aa ab ba bb' "$(jq -r '.keys | .from + .to' tests.json | paste -sd ' ')"
    is "$(ppenvelope "$@" --from b --to a | jq -c '[.p, .data]')" "$(sed -n 3p tests.json | jq -c '[.p, .data]')"
    is 2052 "$(ppenvelope K observed.json labels.json --pairs --pool | jq '.data | length')"
}

@test "ppstat refuses what it cannot estimate" {
    six >six.csv
    refuses 2 'has no window' ppstat K -q six.csv
    refuses 2 'must be one of K|L|pcf|G|F' ppstat H six.csv
    set -- -q -w square:8 six.csv
    refuses 2 'K has no correction km' ppstat K --correction km "$@"
    refuses 2 'pcf has no correction border' ppstat pcf --correction border "$@"
    refuses 2 'G has no correction isotropic' ppstat G --correction isotropic "$@"
    refuses 2 'but 1 is out of place' ppstat K --r 2,1 "$@"
    refuses 2 'but -1 is out of place' ppstat K --r -1 "$@"
    refuses 2 'each item of --r must be a number, not "a"' ppstat K --r 1,a "$@"
    refuses 2 '--to needs --from' ppstat K --to a "$@"
    refuses 2 'takes --to but not --from' ppstat F --from a "$@"
    refuses 2 'takes --to but not --pairs' ppstat F --pairs "$@"
    refuses 2 'D compares two types' ppstat D --from a --to a "$@"
    refuses 2 'markcorr needs --column' ppstat markcorr "$@"
    refuses 1 'type is not a finite number at (2, 4)' ppstat markcorr --column type "$@"
    refuses 2 '--bandwidth is only for pcf' ppstat K --bandwidth 1 "$@"
    refuses 2 '--locations must be from' ppstat F --locations 1e12 "$@"
    refuses 1 'does not suit distances' ppstat pcf --bandwidth 1e-9 "$@"
    refuses 1 "no point's type is that of --from" ppstat K --from c "$@"
    refuses 1 'there is no column "kind"' ppstat K --from a --column kind "$@"
    refuses 1 'F works in the plane, not in 3 dimensions' ppstat F <(runifpoint 5 -w 0,1,0,1,0,1)
    refuses 1 'not in 4 dimensions' ppstat K <(runifpoint 5 -w 0,1,0,1,0,1,0,1)
    refuses 1 "type is image, not points" ppstat K <(ppimage x -w unit --dim 2)
}
