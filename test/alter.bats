load common

trees() {
    printf '%s\n' x,y,type,tag 0.1,0.1,oak,007 '0.3,0.8,ash,"a,b"' 0.6,0.4,oak,1.50 0.9,0.9,ash,NA
}

sticks() {
    printf '%s\n' x0,y0,x1,y1,tag 0.2,0.2,0.4,0.4,007 0.6,0.5,0.8,0.5,b
}

# The rows of a table from the given column on, sorted.
marks() {
    cut -d , -f "${1:-3}"- | sort | paste -sd ' '
}

@test "the laws of the alterations hold" {
    law alter
}

@test "nearest neighbours match a search of every pair" {
    unit nearest
}

@test "the altering tools are reproducible" {
    rpoispp 9000 -w unit -s 9 | rlabel --labels a,b,c --replace -s 9 -f bin >in.bin
    reproducible rthin x in.bin
    reproducible rshift --radius 0.1 --edge erode in.bin
    reproducible rjitter 0.1 in.bin
    reproducible rlabel in.bin
    reproducible quadratresample --nx 5 --replace in.bin
    reproducible rassoc I 9000 0.5 --with-reference in.bin
}

@test "marks survive as they were spelt" {
    for tool in 'rthin 1' rshift 'rjitter 0.3' rlabel 'quadratresample --nx 3 --ny 2'; do
        # shellcheck disable=SC2086 # a tool and its options
        is "$(trees | marks)" "$(trees | $tool -w unit -s 1 | marks)"
    done
    for tool in 'rthin 1' 'rshift --radius 0.1' 'rjitter 0.1' rlabel; do
        # shellcheck disable=SC2086
        is "$(sticks | marks 5)" "$(sticks | $tool -w unit -s 1 | marks 5)"
    done
}

@test "empty replicates pass through" {
    rpoispp 0 -w unit -N 2 | rlabel --labels a --replace | rthin 0.5 | rshift | rjitter 0.1 |
        quadratresample --nx 2 | rlabel --group type >out.json
    is '[] []' "$(jq -c .data out.json | paste -sd ' ')"
}

@test "rthin takes expressions in the marks, images, and the midpoints of segments" {
    is "$(trees | grep -v ash)" "$(trees | rthin 'type == "oak"' -s 1)"
    ppimage 'x > 0.5' -w unit -o right.asc
    is "$(trees | sed 2,3d)" "$(trees | rthin @right.asc -s 1)"
    is "$(sticks | sed 2d)" "$(sticks | rthin @right.asc -s 1)"
    is "$(sticks | sed 3d)" "$(sticks | rthin 'abs(x - a) + abs(y - a) < 1e-9' -D a=0.3 -s 1)"
    trees | refuses 0 'p has missing pixels' rthin @<(ppimage 1 -w square:0.5) -s 1
}

@test "rthin refuses what is not a probability, with its place" {
    trees | refuses 2 'p is 1.5, but must be from 0 to 1' rthin 1.5 -s 1
    trees | refuses 1 'row 3: p is 1.2 at (0.6, 0.4)' rthin '2*x' -s 1
    trees | refuses 1 'row 1: p is not a number' rthin type -s 1
    sticks | refuses 1 'row 2: p is 1.4 at (0.7, 0.5)' rthin '2*x' -s 1
    refuses 1 'not points or segments' rthin 0.5 <(ppimage 1 -w unit)
}

@test "rshift moves the groups that it is told to" {
    is "$(trees | grep oak)" "$(trees | rshift --which ash -w unit -s 1 | grep oak)"
    is 3 "$(trees | rshift --group tag --which 007,1.5 -w unit -s 1 | grep -cFxf <(trees))"
    is "$(sticks | grep 007)" "$(sticks | rshift --group tag --which b -w unit -s 1 | grep 007)"
    trees | refuses 1 "no row's type is \"3\"" rshift --which oak,3 -w unit -s 1
    trees | refuses 2 '--which needs groups' rshift --group none --which oak -w unit
    trees | refuses 1 'there is no column "species"' rshift --group species -w unit
}

@test "rshift writes the window that it clips to" {
    ranges() { jq -c '[.window.xrange, .window.yrange]'; }
    is '[[0.25,0.75],[0.125,0.875]]' \
        "$(trees | rshift --width 0.25 --height 0.125 --edge erode -w unit -f json | ranges)"
    is '[[0.5,1],[0,1]]' "$(sticks | rshift --clip 0.5,2,-1,2 -w unit -f json | ranges)"
    is '[[0,1],[0,1]]' "$(sticks | rshift --radius 0.1 --edge none -w unit -f json | ranges)"
    is 1.5 "$(trees | rshift --radius 0.5 --edge erode -w disc:2 -f json | jq .window.radius)"
    trees | refuses 1 'use --edge erode or --edge none' rshift -w disc:2
    trees | refuses 1 'nothing is left of the window' rshift --edge erode -w unit
    trees | refuses 2 'cannot go with' rshift --radius 1 --width 1 -w unit
    trees | refuses 2 'has no window' rshift
    trees | refuses 2 '--depth needs a box' rshift --depth 1 -w unit
    runifpoint 9 -w 0,1,0,1,0,1 | refuses 1 'a margin of 1 in z' rshift --width 0.1 --height 0.1 --edge erode
}

@test "rjitter keeps to the window" {
    rpoispp 30 -w "$DATA/south-africa.geojson" | rjitter 2 | rjitter 2 --trim | rthin 1 |
        satisfies '.data | length > 1000'
    is "$(trees)" "$(trees | rjitter 0 -w unit -s 1)"
    sticks | rjitter 2 -w unit -N 50 -f json | satisfies -s '[.[].data[][:4][]] | min > -1e-9 and max < 1 + 1e-9'
    trees | refuses 0 'some points stay in place' rjitter 1e6 --giveup 5 -w unit -s 1
    trees | refuses 2 'radius is -1, but must be finite and not negative' rjitter -1 -w unit
    trees | refuses 1 'row 3: radius is' rjitter '0.5-x' -w unit -s 1
    trees | refuses 2 'has no window' rjitter 0.1
}

@test "rlabel keeps within the tiles of a tessellation, or the classes of an image" {
    ppwindow unit --quadrats 2,1 >halves.json
    ppimage 'x > 0.5' -w unit -o halves.asc
    for regions in halves.json halves.asc; do
        trees | rlabel --group "@$regions" --column tag -N 40 -s 1 >out.csv
        is '"a,b" 007' "$(grep '^[0-9]*,0.1,' out.csv | cut -d , -f 5- | LC_ALL=C sort -u | paste -sd ' ')"
        is 007 "$(sticks | rlabel --group "@$regions" -N 40 -s 1 | grep ',0.2,' | cut -d , -f 6 | uniq)"
    done
    ppwindow square:0.5 --quadrats 1,1 >corner.json
    trees | refuses 0 'outside every tile' rlabel --group @corner.json -s 1
    refuses 1 'not tessellation or image' rlabel --group @<(trees) <(trees)
}

@test "rlabel deals out given labels, in any dimension" {
    is 'x,y,type,tag,arm' "$(trees | rlabel --labels a,a,b,b --column arm -s 1 | sed -n 1p)"
    is '007 1 2 type x' "$(trees | rlabel --labels 007,1,2,x -s 1 | cut -d , -f 3 | marks 1)"
    is x,y,z,type "$(rpoispp 9 -w 0,1,0,1,0,1 | rlabel --labels a --replace -s 1 -f csv | sed -n 1p)"
    trees | refuses 1 '--labels has 2 for 4 points; give one each, or use --replace' rlabel --labels a,b
    trees | refuses 1 'as --group needs' rlabel --labels a,b --replace --group type
    trees | refuses 2 'x is a coordinate' rlabel --column x
    trees | refuses 2 '--labels fills one column' rlabel --labels a --replace --column u,v
    rpoispp 9 -w unit | refuses 1 'the input has no marks' rlabel
}

@test "quadratresample needs a rectangle, and keeps points on its edge" {
    is 'x,y 0,0 1,1' "$(printf 'x,y\n0,0\n1,1\n' | quadratresample --nx 1 -w unit -s 1 | paste -sd ' ')"
    trees | refuses 1 'only in a rectangular window' quadratresample --nx 2 -w disc:2
    trees | refuses 2 'nx is missing' quadratresample -w unit
    trees | refuses 2 'quadrats are too many' quadratresample --nx 1e6 -w unit
}

@test "rassoc writes both classes in a box that holds them" {
    trees | rassoc G 2 5 --with-reference -s 1 >out.csv
    is x,y,type,reference_type,tag "$(sed -n 1p out.csv)"
    is "$(trees | sed 1d)" "$(sed -n 's/,reference,/,/p' out.csv)"
    is 2 "$(grep -c ,associated, out.csv)"
    trees | rassoc G 500 5 --with-reference -f json | rthin 1 | satisfies '.data | length == 504'
    printf 'x,y\n3,4\n' | rassoc U 2 0 -f json | satisfies '.data == [[3, 4], [3, 4]]'
}

@test "rassoc refuses what has no meaning" {
    trees | refuses 2 'for type I it is a probability' rassoc I 5 1.5
    trees | refuses 2 'type' rassoc X 5 1
    trees | refuses 1 'more than --max-points' rassoc C 1e12 1
    printf 'x,y\n0,0\n' | refuses 1 'at least two reference points' rassoc I 5 0.5
    printf 'x,y\n' | refuses 1 'there are no reference points' rassoc C 5 0.5
}

@test "seeded alterations are pinned" {
    trees >in.csv
    pinned 3814120066 rthin 0.5 -N 9 in.csv
    pinned 908103067 rshift -w unit -N 9 in.csv
    pinned 3080349072 rjitter 0.2 -w unit -N 9 in.csv
    pinned 1067582257 rlabel -N 9 in.csv
    pinned 1700496426 quadratresample --nx 3 -w unit -N 9 in.csv
    pinned 153609860 rassoc I 9 0.5 -N 9 in.csv
}
