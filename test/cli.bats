load common

points() {
    jq -c .data
}

@test "the demo fits and tests a model" {
    "$ROOT/share/examples/demo" 2>/dev/null >demo.txt
    grep '^scale,5\.' demo.txt
    grep 'from 999 simulations' demo.txt
}

@test "a pipeline of three tools runs on real input" {
    rthomas 0.3 0.4 12 --nsim 1000 --seed 1 <"$DATA/south-africa.geojson" |
        rthin 'exp(-(x-25)^2/50)' --seed 2 | rshift --radius 0.5 --edge erode --seed 3 -f csv >out.csv
    is sim,x,y "$(head -n 1 out.csv)"
    [ "$(wc -l <out.csv)" -gt 100000 ]
}

@test "operands may be named, in any order, and one command has one history" {
    rthomas 10 0.05 4 -w unit -s 1 >plain
    rthomas --mu 4 --seed=1 10 --window unit 0.05 -j 2 -q | same - plain
    is 'rthomas --kappa 10 --scale 0.05 --mu 4 --window unit --seed 1' "$(jq -r '.history[]' plain)"
}

@test "an operand may start with a minus" {
    is "$(rpoispp '100-50*x' -w unit -s 1 | points)" "$(rpoispp -50*x+100 -w unit -s 1 | points)"
    rpoispp '-log(x/2+.1)*9' -w -0.1,1,-1,1 -s 1 | satisfies '.data | length > 5'
}

@test "the history replays the result, seeds from the system included" {
    rpoispp "a*ifelse('it' == \"it\", x, 0)" -D a=50 -w disc:1,1,0 | rthin '1 - x/2' | rshift --edge none >first
    jq -r '.history | join(" | ")' first | sh | same - first
}

@test "the version names the vector path, in a line that a script which cuts out the number skips" {
    is 'simd: off' "$(POINTSIM_SIMD=off rthin -V | tail -1)"
    [[ $(rthin -V | cut -d ' ' -f 3) =~ ^[0-9.]+$ ]]
}

@test "on a terminal the help is wrapped to its width, and loses no word" {
    script -qec 'stty cols 80; rthomas --help' /dev/null </dev/null | tr -d '\r' >wrapped
    is_empty "$(grep '^  ' wrapped | awk 'length > 80')"
    rthomas --help >plain
    grep -q '.\{81\}' plain
    is "$(tr -s ' \n' ' ' <plain)" "$(tr -s ' \n' ' ' <wrapped)"
}

@test "bad usage is refused with status 2" {
    refuses 2 'lambda is missing' rpoispp
    refuses 2 'there is no option --lamda' rpoispp --lamda 3
    refuses 2 'there is no option --lamb' rpoispp --lamb 3
    refuses 2 '--seed needs a value' rpoispp 3 --seed
    refuses 2 '--quiet takes no value' rpoispp 3 --quiet=1
    refuses 2 '--seed must be a whole number' rpoispp 3 --seed 18446744073709551616
    refuses 2 '--nsim must be a whole number from 1' rpoispp 3 --nsim 2.5
    refuses 2 'scale must be a positive number, not "wide"' rthomas 3 wide 4
    refuses 2 '"c" is one operand too many' rpoispp 3 b c
    refuses 2 'there is no format "xls"' rpoispp 3 -f xls
    refuses 2 '--lambda cannot go with --like' rpoispp --like --lambda 3
    refuses 2 '--outside must be one of error|drop' rthin 1 --outside keep
    refuses 2 '-D takes NAME=VALUE' rpoispp 3 -D 3
    refuses 2 'comparisons do not chain' rpoispp '0 < x < 1' -w unit
    refuses 2 'nested more than' rpoispp "$(printf '(%.0s' {1..500})1" -w unit
}

@test "a seed from the system is noted unless JSON records it" {
    rpoispp 9 -w unit -f csv >first 2>note
    rpoispp 9 -w unit -f csv --seed "$(sed 's/.* //' note)" | same - first
    is_empty "$(rpoispp 9 -w unit 2>&1 >/dev/null; rpoispp 9 -w unit -f csv -q 2>&1 >/dev/null)"
}

@test "a tool that meets its own seed in the history warns" {
    is_empty "$(rpoispp 9 -w unit -s 1 | rthin 0.5 -s 1 2>&1 >/dev/null)"
    [[ $(rpoispp 9 -w unit | rthin 0.5 -s 1 | rthin 0.5 -s 1 2>&1 >/dev/null) == *'not independent'* ]]
}

@test "replicates are numbered through a pipeline" {
    is null "$(rpoispp 9 -w unit | rthin 1 | jq .sim)"
    is '7 8 9 10 11 12' "$(rpoispp 9 -w unit -N 2 --first 3 | rthin 1 -N 3 | jq .sim | paste -sd ' ')"
    is 1000000000000 "$(rpoispp 9 -w unit --first 1e12 | jq .sim)"
    is "$(rpoispp 9 -w unit -s 1 | points)" "$(rpoispp 9 -w unit -s 1 -N 2 | head -n 1 | points)"
}

@test "two patterns never merge silently" {
    rpoispp 50 -w unit -s 1 >one
    cat one one >two
    refuses 1 '--first 1 numbers them' rthin 0.5 -s 2 -f csv two
    is 'sim 1 2' "$(rthin 0.5 -s 2 -f csv --first 1 two | cut -d, -f1 | uniq | paste -sd ' ')"
    is 2 "$(rthin 0.5 -s 2 two | points | sort -u | wc -l)"
    rpoispp 50 -w unit -s 1 -N 1 >one
    cat one one >two
    refuses 1 'sim 1 comes twice' rthin 0.5 -s 2 -f csv two
    is 2 "$(rthin 0.5 -s 2 two | points | sort -u | wc -l)"
    printf 'sim,x,y\n1,0,0\n2,0,0\n1,0,0\n' >mixed.csv
    refuses 1 'sort the rows by sim' rthin 0.5 -s 2 mixed.csv
}

@test "the values are the same through json, csv, tsv and bin pipes, at any thread count" {
    pipeline() {
        rpoispp 2e4 -w unit -s 1 -N 2 -f "$1" -j "$2" | rthin x -s 2 -j "$2" |
            rshift -w unit -s 3 -j "$2" -f csv
    }
    pipeline json 1 >expected
    for format in json csv tsv bin; do
        pipeline $format 5 | same - expected
    done
}

@test "a filter gives the same rows whether it streams or not" {
    rpoispp 3e4 -w unit -s 1 >in
    is "$(rthin 0.5 -s 2 in | points)" "$(rthin 0.5 -s 2 -N 2 in | sed -n 1p | points)"
}

@test "the format follows -f, then -o, then a filter's input" {
    rpoispp 9 -w unit -s 1 -o a.tsv
    is $'x\ty' "$(head -n 1 a.tsv)"
    rthin 1 -s 1 a.tsv | same - a.tsv
    rthin 1 -s 1 a.tsv -o b.tsv -f csv
    is x,y "$(head -n 1 b.tsv)"
}

@test "--digits rounds the same in text and binary" {
    rpoispp 99 -w square:3 -s 1 --digits 3 -f csv >text
    rpoispp 99 -w square:3 -s 1 --digits 3 -f bin | rthin 1 -s 1 -f csv | same - text
    [ "$(wc -l <text)" -gt 700 ]
    run -1 grep -E '[1-9][0-9.]{4}' text
}

@test "a generator's window comes from -w, the input, an image, or the unit square" {
    width() {
        jq '.window | .xrange[1] // .radius'
    }
    printf 'ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 4\n2\n' >flat.asc
    is 2 "$(echo rubbish | rpoispp 1 -w square:2 | width)"
    is 3 "$(rpoispp 1 -w disc:3 | rpoispp 1 | width)"
    is 4 "$(rpoispp @flat.asc </dev/null | width)"
    is 1 "$(rpoispp 1 </dev/null 2>note | width)"
    [ ! -s note ]
    is 1 "$(: | rpoispp 1 2>note | width)"
    grep -q 'warning: standard input is empty' note
}

@test "a filter does not guess its window" {
    printf 'x,y\n1,2\n3,5\n' >in.csv
    refuses 2 'give one with -w' rshift in.csv
    is '[1,3]' "$(rshift -w bbox in.csv -f json | jq -c .window.xrange)"
    refuses 1 'standard input is empty' rthin 1 </dev/null
}

@test "missing pixels count as zero, with a warning inside a given window" {
    printf 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n1 -9\n' >half.asc
    rpoispp '50+v' -D v=@half.asc -w 0,2,0,1 2>note | satisfies '.data | length > 20 and all(.[0] <= 1)'
    grep -q 'missing pixels' note
    is_empty "$(rpoispp '50+v' -D v=@half.asc 2>&1 >/dev/null </dev/null)"
}

@test "--progress reports" {
    [[ $(rpoispp 9 -w unit --progress 2>&1 >/dev/null) == *'rows written'* ]]
}

@test "the locale changes nothing" {
    rpoispp '50.5*x' -w unit -s 1 >expected
    LC_ALL=de_DE.UTF-8 rpoispp '50.5*x' -w unit -s 1 2>/dev/null | same - expected
}

@test "points stream in constant memory" {
    unless_sanitized
    /usr/bin/time -o made -f %M rpoispp 1e7 -w unit -s 1 -j2 -f csv |
        /usr/bin/time -o thinned -f %M rthin 0.5 -s 2 -j2 | wc -l >rows
    [ "$(cat rows)" -gt 4900000 ]
    [ "$(cat made)" -lt 32000 ]
    [ "$(cat thinned)" -lt 32000 ]
}

@test "the default thread count follows the CPU affinity" {
    unless_sanitized
    cpu=$(taskset -pc $$ | grep -oE '[0-9]+$')
    mkfifo out
    taskset -c "$cpu" rpoispp 1e7 -w unit -s 1 >out &
    exec 4<out
    head -c 3000000 <&4 >/dev/null
    threads=("/proc/$!/task/"*)
    exec 4<&-
    is 1 "${#threads[@]}"
}
