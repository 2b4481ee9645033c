load common

points() {
    jq -c .data
}

sets() {
    printf 'kappa,scale,mu,note\n10,.05,4,a\n20,0.02,8,"b,c"\n30,0.1,2,007\n' >sets.csv
}

@test "--describe gives every tool's parameters, with the defaults that it uses" {
    for source in "$ROOT"/cmd/*.c; do
        tool=$(basename "$source" .c)
        # shellcheck disable=SC2016 # for jq
        "$tool" --describe | satisfies --arg tool "$tool" \
            '.name == $tool and (.parameters | length > 3 and all(has("name", "type", "default", "range", "help")))'
    done
    is '["number",0.9,{"min":0,"max":1,"whole":false}]' \
        "$(rmh --describe | jq -c '.parameters[] | select(.name == "p") | [.type, .default, .range]')"
    nu=$(rvargamma --describe | jq '.parameters[] | select(.name == "nu").default')
    is "$(rvargamma 9 .1 3 -w unit -s 1 | points)" "$(rvargamma 9 .1 3 --nu "$nu" -w unit -s 1 | points)"
    rvargamma --help | grep -q -e "--nu .*; default $nu$"
}

@test "a number may be arithmetic, and names ignore case" {
    is "$(rvargamma 10 .05 4 --nu -.25 --algorithm bk -w unit -s 1 | points)" \
        "$(rvargamma 10 s/2 4 --nu -1/4 -D s=0.1 --algorithm BK -w unit -s 1 -f JSON | points)"
    is "$(rmh 'strauss(beta=50,gamma=0.5,r=0.1)' --nrep 1000 -w unit -s 1 | points)" \
        "$(rmh 'Strauss(beta=5*10, gamma=pmin(1,g), r=1/10)' -D g=.5 --nrep 10^3 -w unit -s 1 | points)"
    refuses 2 'scale must be a positive number, not "1-2"' rthomas 10 1-2 4 -w unit
    refuses 2 'scale must be a positive number, not "x"' rthomas 10 x 4 -w unit
    refuses 2 '--nsim must be a whole number from 1 to 2^53, not "1/0"' rpoispp 1 --nsim 1/0
}

@test "a row makes just what --first would, with its columns as keys" {
    sets
    rthomas --params sets.csv -w unit -N 3 -s 1 -j1 >all
    is '1 2 3 4 5 6 7 8 9' "$(jq .sim all | paste -sd ' ')"
    is "$(rthomas 20 0.02 8 -w unit -N 3 --first 4 -s 1 | points)" "$(sed -n 4,6p all | points)"
    is '{"kappa":10,"scale":0.05,"mu":4,"note":"a"}' "$(sed -n 1p all | jq -c .keys)"
    is '"007"' "$(sed -n 9p all | jq .keys.note)"
    is "$(sed -n 4p all | points)" "$(sh -c "$(sed -n 4p all | jq -r '.history[0]') --first 4" | points)"
    rthomas --params - -w unit -N 3 -s 1 -j5 <sets.csv | same - all
    for rows in 1 2-; do rthomas --params sets.csv --rows $rows -w unit -N 3 -s 1; done | same - all
}

@test "slow models are built side by side, with the same bytes" {
    { echo scale && seq 0.1 0.02 0.3; } >scales.csv
    rlgcp exp 3 --params scales.csv -w unit -s 1 -j1 >one
    is 11 "$(wc -l <one)"
    rlgcp exp 3 --params scales.csv -w unit -s 1 -j4 | same - one
}

@test "columns are names in fields, numbers, formulas and later definitions" {
    printf 'a,mu\n50,4\n' >one.csv
    is "$(rthomas 25 0.1 4 -w unit -s 1 | points)" \
        "$(rthomas b/mu 5/a -D b=2*a --params one.csv -w unit -s 1 | points)"
    is "$(rmh 'hardcore(beta=50,hc=0.1)' --nrep 999 -w unit -s 1 | points)" \
        "$(rmh 'hardcore(beta=a,hc=0.1)' --nrep 999 --params one.csv -w unit -s 1 | points)"
}

@test "columns set flags, windows and seeds, and a missing value leaves the default" {
    printf 'saturate,n,allow_fewer,window,seed\nTRUE,NA,no,square:2,5\nFALSE,3,,disc:1,6\n' >sets.csv
    rssi 0.3 --params sets.csv >all </dev/null
    is "$(rssi 0.3 --saturate -w square:2 -s 5 | points)" "$(sed -n 1p all | points)"
    is "$(rssi 0.3 --n 3 -w disc:1 -s 6 --first 2 | points)" "$(sed -n 2p all | points)"
}

@test "each row of a filter takes every input record" {
    rpoispp 50 -w unit -N 2 -s 1 >in
    printf 'p\n0.2\n0.7\n' | rthin --params - -N 2 -s 2 in >all
    is '1 2 3 4 5 6 7 8' "$(jq .sim all | paste -sd ' ')"
    is "$(rthin 0.7 -N 2 --first 5 -s 2 -q in | points)" "$(sed -n 5,8p all | points)"
    refuses 2 "name the input's file" rthin --params - <<<$'p\n1'
}

@test "keys pass through filters, summaries and tests" {
    printf 'beta,r,n\n100,0.05,7\n' >sets.csv
    rhardcore --params sets.csv -w unit -s 1 -f bin | rthin .9 -s 2 >thinned
    is sim,beta,key_r,n,r,L,theory "$(ppstat L --r .1 thinned | sed -n 1p)"
    is $'sim,beta,r,key_n,type\n1,100,0.05,7,points' "$(ppinfo thinned | cut -d, -f1-5)"
    runifpoint --like -N 19 -s 1 thinned | ppenvelope L thinned | satisfies '.keys == {beta: 100, r: 0.05, n: 7}'
    printf 'r\n0.01\n' | rjitter r --params - thinned -f json | satisfies '.keys.r == 0.05 and .keys.r_ == 0.01'
}

@test "a bad row is named by its line, before any output" {
    for bad in 10,-1,4:scale 10,.1,-4:mu 10,.1,NA:mu 10,.1:; do
        printf 'kappa,scale,mu\n10,.05,4\n\n%s\n' "${bad%:*}" >bad.csv
        refuses 1 "bad.csv:4: ${bad#*:}" rthomas --params bad.csv -w unit
        run -1 --separate-stderr rthomas --params bad.csv -w unit
        is_empty "$output"
        refuses 1 'standard input:4: ' rthomas --params - -w unit -o out <bad.csv
        [ ! -e out ]
    done
    rthomas --params bad.csv --rows 1 -w unit | satisfies '.sim == 1'
}

@test "a table that does not suit the command is refused" {
    sets
    refuses 2 'sets.csv:1: --mu is both a column and an option' rthomas --mu 3 --params sets.csv
    refuses 2 'note is both a column and defined' rthomas -D note=1 --params sets.csv
    refuses 2 'rho is missing' rdgs 5 --params sets.csv
    refuses 1 'ends at row 3' rthomas --params sets.csv --rows 4-9 -w unit
    refuses 2 '--rows takes' rthomas --params sets.csv --rows 3-2
    refuses 2 '--rows needs --params' rthomas 1 1 1 --rows 1
    refuses 2 '--nsim cannot differ' rpoispp 5 --params - <<<$'nsim\n3'
    refuses 1 'has no rows' rpoispp --params - <<<lambda
    refuses 2 'there is no option --params' ppstat L --params sets.csv
}

@test "parameter sets stream in constant memory" {
    unless_sanitized
    { echo lambda,id && seq -f '2,%.0f' 200000; } |
        /usr/bin/time -o peak -f %M rpoispp --params - -w unit -s 1 -j2 | tail -n 1 | satisfies '.keys.id == 200000'
    [ "$(<peak)" -lt 12000 ]
}

plots() {
    printf 'plot,x,y,type\nb,1,1,oak\na,5,5,ash\nb,3,2,ash\na,6,9,oak\nb,2,3,elm\n' >plots.csv
    square() {
        printf '{"type":"Feature","properties":{"plot":"%s"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[%s,0],[%s,%s],[0,%s],[0,0]]]}}' \
            "$1" "$2" "$2" "$2" "$2"
    }
    echo "{\"type\":\"FeatureCollection\",\"features\":[$(square a 10),$(square b 4)]}" >plots.geojson
}

@test "--by cuts an unsorted table into patterns, in order of appearance" {
    plots
    is '[1,"b",["x","y","type"],[[1,1,"oak"],[3,2,"ash"],[2,3,"elm"]]] [2,"a",["x","y","type"],[[5,5,"ash"],[6,9,"oak"]]]' \
        "$(ppconvert --by plot -f json plots.csv | jq -c '[.sim, .keys.plot, .columns, .data]' | paste -sd ' ')"
    is 'b,3,4 a,2,4' "$(ppinfo --by plot -w bbox plots.csv | sed 1d | cut -d, -f2,4,5 | paste -sd ' ')"
    is 6 "$(ppinfo --by plot,type plots.csv | wc -l)"
    refuses 1 '--by: there is no column "site"' ppinfo --by site plots.csv
    refuses 2 '--by: x is a coordinate' ppinfo --by x plots.csv
    refuses 1 'plots.csv: plot "a": 2 points are outside' ppinfo --by plot -w square:4 plots.csv
}

@test "--by gives each pattern the window with its properties" {
    plots
    areas() {
        ppinfo "$@" | sed 1d | cut -d, -f2,5 | paste -sd ' '
    }
    is 'b,16 a,100' "$(areas --by plot -w <(cat plots.geojson) plots.csv)"
    is 'b,16 a,100' "$(runifpoint --like --by plot -w plots.geojson plots.csv | areas)"
    is 'a,100 b,16' "$(rpoispp 1 --by plot -w plots.geojson | areas)"
    ppwindow --by plot -w bbox plots.csv >boxes.json
    is 'b,4 a,4' "$(areas --by plot -w boxes.json plots.csv)"
    ppwindow square:20 >one.json
    is 'b,400 a,400' "$(areas --by plot -w one.json plots.csv)"
    echo c,1,1,oak >>plots.csv
    refuses 1 'plots.geojson has no window for plot "c"' ppinfo --by plot -w plots.geojson plots.csv
}

@test "--by makes keys again of a table's columns, and keeps its numbers" {
    sets
    rthomas --params sets.csv --rows 2-3 -N 2 -w unit -s 1 >records
    is "$(jq -c '[.sim, .keys, .data]' records)" \
        "$(ppconvert -f csv records | ppconvert --by kappa,scale,mu,note -f json | jq -c '[.sim, .keys, .data]')"
}

@test "--window-once writes a window once, at any thread count" {
    coast() {
        rpoispp 0.1 -w "$DATA/norway.geojson" -N 40 -s 1 "$@"
    }
    coast --window-once -j1 >once
    is 39 "$(grep -c '"window":"same"' once)"
    coast --window-once -j5 | same - once
    is "$(coast | rthin .5 -s 2 -f csv)" "$(rthin .5 -s 2 -f csv once)"
}
