load common

counts() {
    jq '.data | length' | paste -sd ' '
}

@test "the laws of inhibition hold" {
    long_law inhibit
}

@test "the inhibition tools are reproducible" {
    reproducible rmaterni 3e4 0.003 -w unit
    reproducible rmaternii 300 0.03 --no-stationary -w "$DATA/south-africa.geojson" -f bin
    reproducible rssi 0.02 -w unit
    reproducible rssi 0.05 --saturate --f x+1.5 -w disc:1
    reproducible rssi 0.01 --saturate --periodic -w unit -f bin
}

@test "boxes give a column for each axis" {
    is x,y,z "$(rmaterni 50 0.1 -w 0,1,0,1,0,1 -s 1 -f csv | sed -n 1p)"
    is x,y,z,x4 "$(rssi 0.5 --saturate -w 0,1,0,1,0,1,0,1 -s 1 -f csv | sed -n 1p)"
}

# rthin refuses a point outside the window, whose area is 113. Matern's model II has a mean of 7830
# points there, and saturation covers 0.547 of it with 1970 discs.
@test "the points stay in a real boundary" {
    rmaternii 100 0.05 -w "$DATA/south-africa.geojson" | rthin 1 | satisfies '.data | length > 7000'
    rssi 0.2 --saturate -w "$DATA/south-africa.geojson" | rthin 1 | satisfies '.data | length > 1800'
}

@test "extreme parameters have their plain meaning" {
    is '0 0' "$(rmaternii 0 0.1 -w unit -N 2 | counts)"
    is 0 "$(rmaterni 1e9 0.1 -w unit | counts)"
    is 1 "$(rmaternii 1e4 1e300 --no-stationary -w unit | counts)"
    is '1 1' "$({ rssi 2 -w unit && rssi 1e300 --saturate -w unit; } | counts)"
    is '0 7' "$({ rssi 0.1 --n 0 -w unit && rssi 0 --n 7 --saturate -w unit; } | counts)"
    rmaterni 1000 0 -w unit -s 1 | satisfies '.data | length > 900'
}

@test "Matern's models stream in constant memory" {
    unless_sanitized
    bytes=$(ulimit -v 64000 && rmaternii 3e6 0.0002 -w unit -j1 -s 1 -f bin | wc -c)
    [ "$bytes" -gt $((16 * 2400000)) ]
}

@test "--saturate takes little memory in a mask of many more pieces than points" {
    unless_sanitized
    awk 'BEGIN {
        print "ncols 400\nnrows 400\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value 0"
        for (i = 0; i < 160000; i++) print (i + int(i / 400)) % 2
    }' >chequers.asc
    (ulimit -v 100000 && rssi 30 --saturate -w chequers.asc -j1 -s 1) | satisfies '.data | length > 120'
}

@test "impossible requests fail at once, and say why" {
    refuses 2 'kappa' rmaterni -1 0.1 -w unit
    refuses 1 'more than --max-points' rmaternii 100 0.01 -w square:1e6
    refuses 1 'proposals in memory at once' rmaternii 1e9 0.5 --no-stationary -w unit
    refuses 1 'no arrangement has more than 136' rssi 0.1 --n 200 -w unit
    refuses 1 'cannot be 0.1 apart' rssi 0.1 --n 600 -w disc:1
    refuses 1 'cannot be 0.1 apart' rssi 0.1 --n 100 -w 'POLYGON((0 0,1 0,0 1,0 0))'
    refuses 1 'cannot be 0.5 apart' rssi 0.5 --n 100 -w 0,1,0,1,0,1
    refuses 1 'more than --max-points' rssi 0.01 --saturate -w square:1e6
    refuses 2 'r is 0, so the window never fills' rssi 0 -w unit
    refuses 1 'no arrangement has more than 127' rssi 0.1 --n 130 --periodic -w unit
    refuses 1 '--periodic needs a rectangular window' rssi 0.1 --periodic -w disc:1
    refuses 1 '--periodic needs a rectangular window' rmaterni 9 0.1 --periodic -w disc:1
    refuses 2 '--saturate cannot go with --giveup' rssi 0.1 --saturate --giveup 9 -w unit
}

@test "falling short of --n is an error that gives the count, unless --allow-fewer" {
    reached=$(rssi 0.1 --n 110 --allow-fewer -w unit -s 1 | counts)
    refuses 1 "only $reached of the 110 points" rssi 0.1 --n 110 -w unit -s 1
    reached=$(rssi 0.1 --n 1e6 --saturate --allow-fewer -w unit -s 1 | counts)
    refuses 1 "saturated at $reached of the 110 points" rssi 0.1 --n 110 --saturate -w unit -s 1
}

@test "--init keeps its points and their marks, however close" {
    printf 'x,y,tag\n0.5,0.5,007\n0.5,0.51,"a,b"\n' >start.csv
    rssi 0.2 --init start.csv --saturate -w unit -s 1 -f csv >out.csv
    head -3 out.csv | same - start.csv
    awk -F, 'NR > 3 && (($1 - 0.5)^2 + ($2 - 0.5)^2 < 0.04 || $3 !~ /^(NA)?$/) { exit 1 }' out.csv
    [ "$(wc -l <out.csv)" -gt 12 ]
    is 9 "$(rssi 0.1 --init start.csv --n 9 -w unit | counts)"
    refuses 1 '--n is 1, but --init has 2 points' rssi 0.1 --init start.csv --n 1 -w unit
    refuses 0 'none is added' rssi 0.1 --init start.csv --n 2 -w unit
    refuses 0 '1 of the points of --init are outside' rssi 0.1 --init start.csv -w 0,1,0,0.505
    refuses 1 'z' rssi 0.1 --init start.csv -w 0,1,0,1,0,1
}

@test "--init gives the default window, and - maps over the input" {
    rssi 1 --n 3 -w 10,20,0,5 -s 1 >start.json
    is '[10,20]' "$(rssi 1 --init start.json </dev/null | jq -c .window.xrange)"
    is '[0,30]' "$(rpoispp 0 -w square:30 | rssi 1 --init start.json | jq -c .window.xrange)"
    is '8 8 8' "$(rssi 0.3 --n 3 -w unit -N 3 | rssi 0.1 --n 8 --init - | counts)"
    ppimage 1 -w unit >image.json
    refuses 1 'not points' rssi 0.1 --init image.json -w unit
}

@test "--init inhibits across the joins of a torus" {
    printf 'x,y\n0,1\n' >corner.csv
    rssi 0.4 --init corner.csv --saturate --periodic -w unit -N 50 -s 1 |
        satisfies -s '[.[].data[1:][] | map(0.5 - (. - 0.5 | fabs)) | hypot(.[0]; .[1])] | min | . >= 0.4 and . < 0.42'
}

@test "saturation does not depend on the unit of length" {
    for power in -100 100; do
        rssi "1e$((power - 1))" --saturate -w "square:1e$power" -N 40 -s 1 |
            satisfies -s 'map(.data | length) | add / 40 | . > 78 and . < 81'
    done
}

@test "a lattice that leaves room at single places is saturated" {
    printf 'x,y\n0,0\n0,6\n8,0\n8,6\n' >corners.csv
    rssi 5 --init corners.csv --saturate -w 0,8,0,6 | satisfies '.data | length | IN(4, 5)'
}

@test "no point goes where --f is zero, and a given window is honoured" {
    ppimage 'x > 0.5' -w square:2 -o f.asc
    for how in --giveup=1000 --saturate; do
        for f in @f.asc 'pmax(0, x - 0.5)'; do
            rssi 0.05 --f "$f" "$how" -w unit | satisfies '[.data[][0]] | min >= 0.5 and max <= 1 and length > 90'
        done
        refuses 1 'f is zero all over the window' rssi 0.05 --f 0 "$how" -w unit
        refuses 1 'give it with --fmax' rssi 0.05 --f 'sin(x)/x' "$how" -w unit
        rssi 0.05 --f 'sin(x)/x' --fmax 1 "$how" -w unit | satisfies '.data | length > 200'
    done
}

# Stripes of the classes 0, 2, 4, 1, 3. Class 3 is a fifth of the square, which holds about 80 points,
# and lies between the values on either side of two other edges.
@test "--saturate fills a class of an image or of a step function, or says why it cannot" {
    ppimage '(2 * floor(5 * x)) %% 5' -w unit --dim 35 -o v.asc
    for f in 'v == 3' '(2 * floor(5 * x)) %% 5 == 3'; do
        for window in unit 'POLYGON((0 0,1 -0.01,1.01 1,0.3 1,0 0))'; do
            rssi 0.05 --saturate --f "$f" -D v=@v.asc -w "$window" -s 1 |
                satisfies '[.data[][0]] | min >= 0.8 and max <= 1 and length > 60'
        done
    done
    for f in 'x + y < 1' 'ifelse(x + y < 1, 3, ifelse(x < y, 2, 4)) == 3' 'floor(x + y + 3) %% 5 == 3'; do
        rssi 0.05 --saturate --f "$f" -w disc:1 -s 1 | satisfies '[.data[] | add] | max < 1 and length > 250'
    done
    refuses 1 'cannot be proved' rssi 0.05 --saturate --f 'abs(x) - x' -w disc:1
}

@test "seeded inhibition patterns are pinned" {
    pinned 2158661232 rmaterni 9000 0.005 -w unit
    pinned 3677524486 rmaternii 9000 0.01 -w unit
    pinned 1292362469 rssi 0.05 -w unit
    pinned 578493534 rssi 0.05 --saturate -w unit
}
