load common

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    rthomas 10 0.03 8 -w unit -s 1 -o data.json
    runifpoint --like -N 99 -s 2 data.json -o null.json
}

# usage: sparse FORMAT
# Replicates 1, 5 and 20 are empty.
sparse() {
    runifpoint 4 -w unit -N 20 -s 3 | jq -c 'if IN(.sim; 1, 5, 20) then .data = [] else . end' |
        ppconvert -f "$1"
}

OBSERVED=$BATS_FILE_TMPDIR/data.json
NULL=$BATS_FILE_TMPDIR/null.json

@test "the test agrees with a plain twin, and keeps its level" {
    long_law envelope
}

@test "a clustered pattern is above the envelope, and a regular one below" {
    is '[0.01,0.05,99,true,[]]' \
        "$(ppenvelope L "$OBSERVED" <"$NULL" | jq -c '[.p, .level, .nsim, .above[0][0] < 0.02, .below]')"
    rssi 0.06 --n 100 -w unit -s 1 -o regular.json
    runifpoint --like -N 199 -s 2 regular.json | ppenvelope L regular.json |
        satisfies '.p <= 0.01 and (.below | any(.[0] < 0.05 and .[1] >= 0.059))'
}

@test "K does not see the cell process, but G does" {
    "$ROOT/share/examples/cell-process" >verdicts
    awk '$1 == "K:" { k = $4 } $1 == "G:" { g = $4 } END { exit !(k > 0.05 && g <= 0.01) }' verdicts
    is PNG "$(head -c 4 cell-process.png | tail -c 3)"
}

@test "the result does not depend on the threads, the vector path or the input's format" {
    ppenvelope L "$OBSERVED" "$NULL" -j1 -f csv >one
    POINTSIM_SIMD=off ppenvelope L "$OBSERVED" "$NULL" -j5 -f csv | same - one
    ppconvert -f bin "$NULL" | ppenvelope L "$OBSERVED" -f csv | same - one
    ppconvert -f csv "$NULL" | ppenvelope L "$OBSERVED" -f csv | same - one
    ppconvert -f csv "$OBSERVED" | ppenvelope L - "$NULL" -f csv | same - one
    is r,L,theory,mean,lower,upper,pointwise_lower,pointwise_upper,outside,p,level "$(head -1 one)"
    is 1,0.01,0.05 "$(sed -n 100p one | cut -d , -f 9-)"
}

@test "empty replicates count, and in CSV they are the gaps in sim" {
    sparse json | ppenvelope G "$OBSERVED" -f csv >whole
    sparse csv | ppenvelope G "$OBSERVED" --nsim 20 -f csv | same - whole
    is 19 "$(sparse csv | ppenvelope G "$OBSERVED" 2>notes | jq .nsim)"
    grep 'the gaps in sim count as 2 empty replicates' notes
    is 18 "$(sparse csv | ppenvelope G "$OBSERVED" -q --first 2 | jq .nsim)"
    refuses 1 'holds 19 simulations, but --nsim is 18' ppenvelope G "$OBSERVED" -N 18 <(sparse csv)
    refuses 1 'holds 20 simulations, but --nsim is 21' ppenvelope G "$OBSERVED" -N 21 <(sparse json)
    refuses 1 'sim 2 comes before --first' ppenvelope G "$OBSERVED" --first 3 <(sparse csv)
    refuses 1 'sim 1 comes twice' ppenvelope G "$OBSERVED" <(printf '%s\n' sim,x,y 1,0,0 2,0,0 1,1,1)
    refuses 1 '--first says where' ppenvelope G "$OBSERVED" <(printf '%s\n' sim,x,y 1e12,0,0)
}

@test "types are tested against shifts" {
    rmpoispp 60 --types a -w unit -s 1 | jq -c '.data |= map(., [.[0] * 0.99, .[1], "c"])' >pairs.json
    rshift -N 39 -s 2 pairs.json | ppenvelope K pairs.json --from a --to c --rmax 0.05 |
        satisfies '.p <= 0.05 and .from == "a" and .to == "c"'
}

@test "-w applies to the data and to the simulations" {
    refuses 1 "window is not the observed pattern's" ppenvelope L "$OBSERVED" <(rpoispp 9 -w square:2 -N 99)
    for window in 0,0.5,0,0.8 bbox; do
        ppenvelope L "$OBSERVED" "$NULL" -w $window --outside drop -q | satisfies '.nsim == 99 and .data[-1][0] < 0.25'
    done
}

@test "too few simulations for the level get a warning" {
    head -9 "$NULL" | ppenvelope L "$OBSERVED" 2>&1 >/dev/null | grep '9 simulations cannot reject at level 0.05; that takes 19'
}

@test "ppenvelope refuses what it cannot test" {
    refuses 2 'a 95% envelope has level 0.05' ppenvelope L "$OBSERVED" "$NULL" --level 0.95
    refuses 2 "name the simulations' file" ppenvelope L - <"$OBSERVED"
    refuses 1 'standard input is empty' ppenvelope L "$OBSERVED" </dev/null
    refuses 1 'holds several patterns' ppenvelope L "$NULL" "$NULL"
    refuses 1 'too few points' ppenvelope L <(runifpoint 1 -w unit) "$NULL"
    refuses 1 'absent.json: No such file' ppenvelope L absent.json "$NULL"
    refuses 1 'the type is image, not points' ppenvelope L "$OBSERVED" <(ppimage x -w unit --dim 2)
    refuses 2 'has no window' ppenvelope L <(ppconvert -f csv "$OBSERVED") <(sparse csv)
}

# Three images, in squares of different sizes. The last has so few points that some replicates have none.
images() {
    printf '%s\n' image,window,lambda a,square:1,30 b,square:2,10 c,square:3,0.2 >sets.csv
    cut -d , -f 1,2 sets.csv | runifpoint 20 --params - -s 3 -o images.json
    rpoispp --params sets.csv -s 4 -N 19 -o null.json
}

@test "each pattern is tested against the simulations with its keys" {
    images
    ppenvelope G images.json null.json -q >all
    for image in a b c; do
        ppenvelope G -q <(grep "image\":\"$image" images.json) <(grep "image\":\"$image" null.json) | jq -c 'del(.history)'
    done | same - <(jq -c 'del(.history)' all)
    sort -t , -k 3.8 null.json | ppenvelope G images.json -q -j3 | jq .p | same - <(jq .p all)
    ppenvelope G images.json null.json -q --pool |
        satisfies '.test == "pooled" and .patterns == 3 and .nsim == 19 and .keys == null'
    ppenvelope L images.json null.json -q --pool | satisfies '.data[-1][0] == 0.25'
}

@test "simulations that do not match are refused" {
    images
    refuses 1 'has simulations for image "b"' ppenvelope L <(head -1 images.json) null.json
    refuses 1 'has no simulations for image "c"' ppenvelope L images.json <(head -38 null.json)
    printf '%s\n' n 50 60 | runifpoint --params - -w unit -N 19 -s 1 -o sweep.json
    refuses 1 'mixes simulations for n 50 with those for n 60' ppenvelope L "$OBSERVED" sweep.json
    ppconvert -f csv sweep.json >sweep.csv
    refuses 1 'several values of n; match them' ppenvelope L <(head -51 sweep.csv) sweep.csv -w unit
    ppenvelope L "$OBSERVED" sweep.csv 2>&1 >/dev/null | grep 'differ in their n'
    head -19 sweep.json | ppenvelope L "$OBSERVED" | satisfies '.nsim == 19'
}

@test "tables of keyed simulations keep their empty replicates in place" {
    images
    grep -q '"data":\[\]' null.json
    ppconvert -f csv images.json >images.csv
    ppconvert -f csv null.json >blocks.csv
    { head -1 blocks.csv && awk -F , -v OFS=, 'NR > 1 { $1 = ($1 - 1) % 19 + 1; print }' blocks.csv | sort -s -n -t , -k 1,1; } >shared.csv
    for pool in '' --pool; do
        ppenvelope L images.json null.json -q $pool | jq -c '[.p, .data]' >wanted
        for table in blocks.csv shared.csv; do
            ppenvelope L images.csv $table --by image -w images.json -N 19 -q $pool | jq -c '[.p, .data]' | same - wanted
        done
        ppenvelope L images.json blocks.csv -N 19 -q $pool | jq -c '[.p, .data]' | same - wanted
    done
    head -2 images.json >two.json
    head -38 null.json | ppenvelope L two.json -w bbox --outside drop -q | satisfies -s '.[0].data[-1][0] < 0.25 and .[1].data[-1][0] > 0.4'
}

@test "curves are read long or wide, from CSV or JSON" {
    R=(--r '0,0.05,0.1,0.2')
    ppenvelope L "$OBSERVED" "$NULL" "${R[@]}" -f csv >wanted
    ppstat L "${R[@]}" "$OBSERVED" -o observed.csv
    ppstat L "${R[@]}" "$NULL" -o long.csv
    ppstat L "${R[@]}" "$NULL" -o records.json
    { head -1 long.csv && tail -n +2 long.csv | sort -s -t , -k 2,2g; } >by-distance.csv
    cut -d , -f 2,3 long.csv >unnumbered.csv
    awk -F , -v OFS=, 'NR == 1 { print "r,name,value" } NR > 1 { print $2, "sim" $1, $3 }' by-distance.csv >melted.csv
    jq -rs '[["r", .[0].data[][0]], (.[] | ["sim\(.sim)", .data[][1]])] | transpose[] | @csv' records.json >wide.csv
    jq -s '[.[] | .sim as $sim | .data[] | {$sim, r: .[0], L: .[1]}]' records.json >objects.json
    for file in long.csv records.json by-distance.csv unnumbered.csv melted.csv wide.csv objects.json; do
        ppenvelope curves observed.csv $file -f csv | same - wanted
    done
    refuses 1 'one curve has 4 values of r, and another 513' ppenvelope curves observed.csv <(ppstat L "$NULL")
    refuses 1 'one curve is of L, and another of K' ppenvelope curves observed.csv <(ppstat K "${R[@]}" "$NULL")
    refuses 1 'no column "K"' ppenvelope curves observed.csv long.csv --column K
    refuses 1 'ppstat makes curves' ppenvelope curves observed.csv "$NULL"
    refuses 2 '--rmax is for patterns' ppenvelope curves observed.csv long.csv --rmax 1
    refuses 1 'pixels differ' ppenvelope curves <(ppimage x -w unit --dim 2) <(ppimage x -w unit --dim 3)
}

@test "keyed curves are matched as patterns are" {
    images
    ppstat L --rmax 0.2 images.json -o observed.csv
    ppenvelope L --rmax 0.2 images.json null.json -q | jq -c '[.keys.image, .p]' >wanted
    ppstat L --rmax 0.2 null.json | ppenvelope curves observed.csv -q | jq -c '[.keys.image, .p]' | same - wanted
}

@test "the result says whether the theory is the null" {
    is true "$(ppenvelope L "$OBSERVED" "$NULL" | jq .theory_is_null)"
    is true "$(rpoispp 50 -w unit -N 19 | ppenvelope L "$OBSERVED" | jq .theory_is_null)"
    is false "$(rpoispp '99*x' -w unit -N 19 | ppenvelope L "$OBSERVED" | jq .theory_is_null)"
    is false "$(rthomas 10 0.03 8 -w unit -N 19 | ppenvelope L "$OBSERVED" | jq .theory_is_null)"
    is null "$(ppconvert -f csv "$NULL" | ppenvelope L "$OBSERVED" | jq .theory_is_null)"
    for model in poisson 'poisson --trend x' thomas; do
        # shellcheck disable=SC2086 # a model may have options
        ppfit $model "$OBSERVED" | rfitted -N 19 -s 1 | ppenvelope L "$OBSERVED"
    done | satisfies -s 'map(.theory_is_null) == [true, false, false]'
}

@test "--pairs tests each pair as --from and --to would, and --pool tests them all" {
    rmpoispp 50,30 --types a,b -w unit -s 1 |
        jq -c '.data += [.data[] | select(.[2] == "a") | [.[0] * 0.99, .[1], "c"]]' >types.json
    rshift -N 199 -s 2 types.json -o null.json
    ppenvelope L types.json null.json --pairs --rmax 0.05 >all
    is 'aa ab ac ba bb bc ca cb cc' "$(jq -r '.keys | .from + .to' all | xargs)"
    ppenvelope L types.json null.json --from b --to c --rmax 0.05 | jq -c '[.p, .theory_is_null, .above]' |
        same - <(sed -n 6p all | jq -c '[.p, .theory_is_null, .above]')
    ppenvelope L types.json null.json --pairs --pool --rmax 0.05 |
        satisfies '.p <= 0.05 and .panels == ["from", "to"] and (.above | any(.[2:] == ["a", "c"]))'
    ppstat L --pairs --rmax 0.05 types.json -o observed.csv
    ppstat L --pairs --rmax 0.05 null.json | ppenvelope curves observed.csv | jq .p | same - <(jq .p all)
}

@test "patterns with no types have no pairs to pool" {
    runifpoint 20 -w unit -N 3 -s 1 -f csv | sed -e '1s/.*/image,x,y,type/' -e '2,$s/$/,NA/' >untyped.csv
    rlabel --by image -w unit -N 19 -s 1 untyped.csv -o null.json
    refuses 1 'too few points' ppenvelope -q K untyped.csv null.json --by image --pairs --pool
}

@test "every function is tested: inhomogeneous, of marks, and in a box" {
    rpoispp '900*x^2+9' -w unit -s 1 -o trend.json
    rpoispp '900*x^2+9' -w unit -s 2 -N 39 | ppenvelope L trend.json --lambda '900*x^2+9' >test.json
    satisfies '.theory_is_null and (.data[-1][3] - 0.25 | fabs) < 0.01' test.json
    ppstat L trend.json --lambda '900*x^2+9' -f json | jq -c .data | same - <(jq -c '.data | map(.[:3])' test.json)
    ppenvelope J "$OBSERVED" "$NULL" --locations 500 --rmax 0.05 | satisfies '.p <= 0.05 and .below != []'
    jq -c '.columns += ["type", "size"] | .data[] |= . + [if .[0] > 0.9 then "a" else "b" end, .[0]]' trend.json >marked.json
    rlabel -N 39 -s 3 marked.json | ppenvelope D marked.json --from a --to b | satisfies '.p <= 0.05 and .theory_is_null'
    rlabel -N 39 -s 3 --column size marked.json | ppenvelope markcorr marked.json --column size | satisfies '.p <= 0.05'
    rthomas 10 0.03 8 -w 0,1,0,1,0,1 -s 4 -o box.json
    ppconvert box.json -o box.csv
    runifpoint --like -N 39 -s 5 box.json | ppenvelope K box.csv | satisfies '.p <= 0.05 and .above != []'
}

@test "images give the same map from any format" {
    ppdensity --sigma 0.05 --dim 8 "$OBSERVED" -o observed.json
    ppdensity --sigma 0.05 --dim 8 "$NULL" | ppenvelope curves observed.json -f csv 2>notes >wanted
    grep 'p = 0.01' notes
    grep -q ',1$' wanted
    ppconvert observed.json -o observed.csv
    for format in csv asc bin; do
        ppdensity --sigma 0.05 --dim 8 "$NULL" -f $format | ppenvelope curves observed.csv -q -f csv | same - wanted
    done
}
