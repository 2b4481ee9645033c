load common

# The text of an SVG, which must be well formed, between bars.
captions() {
    /usr/bin/python3 -c 'import sys, xml.etree.ElementTree as tree
print("|" + "|".join(e.text for e in tree.parse(sys.stdin.buffer).findall(".//{*}text")) + "|")'
}

# usage: says TEXT OPTION...
says() {
    local found
    found=$(ppplot "${@:2}" | captions)
    [[ $found == *"$1"* ]] || is "$1" "$found"
}

# usage: png_size FILE
png_size() {
    od -An -j16 -N8 -tu4 --endian=big "$1" | xargs
}

@test "pictures show what is in the data" {
    law picture
}

@test "every kind of record is drawn in every format, with the same bytes each time" {
    {
        rmpoispp 9,9 --types a,b -w disc:1 -s 1
        rpoisline 3 -w unit -s 1
        rpoislinetess 3 -w unit -s 1
        ppimage 'x*y' -w unit --dim 8
        ppwindow "$DATA/south-africa.geojson"
        rpoispp 0 -w unit -s 1
        rpoispp 30 -w unit -s 1 | tee data.json | ppstat pcf -f json
        rpoispp 30 -w unit -s 2 -N 19 | ppenvelope G data.json
    } >all.json
    for format in svg:'<?xm' png:PNG pdf:%PDF txt:'sim'; do
        ppplot all.json --dpi 50 -o "a.${format%:*}" --title sim --columns 2
        ppplot all.json --dpi 50 -o "b.${format%:*}" --title sim --columns 2
        same "a.${format%:*}" "b.${format%:*}"
        head -1 "a.${format%:*}" | grep -aqF "${format#*:}"
    done
    run -1 grep -a Date a.pdf
}

@test "text has axes, a legend and a true aspect" {
    printf '%s\n' x,y,type 1,1,ash 3,1.5,oak | ppplot -w 0,4,0,2 -f text --width 40 | diff - "$SAMPLES/plot.txt"
}

@test "a terminal gets text that fits it, and no PNG" {
    rpoispp 50 -w unit -s 1 -o points.json
    on_terminal() {
        /usr/bin/python3 -c 'import pty, sys; pty.spawn(["sh", "-c", "stty rows 20 cols 60; " + sys.argv[1]])' "$1" </dev/null
    }
    on_terminal 'ppplot points.json' | tr -d '\r' | same - <(ppplot points.json -f text --width 60 --height 18)
    on_terminal 'ppplot points.json -f png' | grep 'not for a terminal'
}

@test "labels from the data stay text" {
    printf 'x,y,type\n0,0,<script>&\n1,1,"\033[2J"\n1,0,%%s%%n\n0,1,Ærø\n' >odd.csv
    says '|</svg>�|' odd.csv --title $'</svg>\xff'
    says '|type|�[2J|%s%n|<script>&|Ærø|' odd.csv
    ppplot odd.csv -f text >odd.txt
    grep -qF '[2J' odd.txt
    run -1 grep $'\033' odd.txt
    says '…|' odd.csv --title "$(seq 500)"
}

@test "colours show the type, or the first column that suits, or the one asked for" {
    { echo x,y,name,height,kind; for i in $(seq 20); do echo "$i,$i,tree$i,${i}00,$((i % 2))a"; done; } >trees.csv
    says '|height|500|1000|1500|2000|' trees.csv
    says '|kind|0a|1a|' trees.csv --mark kind
    says '|and 4 more|' trees.csv --mark name
    is '||' "$(ppplot trees.csv --mark none --no-axes | captions)"
    is '||' "$(ppplot trees.csv --no-legend --no-axes | captions)"
    says '|type|2|10|' <(printf '%s\n' x,y,type 0,0,10 1,1,2)
}

@test "replicates get panels, up to a limit" {
    rpoispp 5 -w unit -N 20 -s 1 -o many.json
    says '|sim 15|sim 16|' many.json --no-axes 2>notes
    grep 'drew the first 16 of 20 records' notes
    is '|all|a|b, c|sim 3|' "$(ppplot many.json -q --panels 3 --no-axes --title all --panel-title a --panel-title 'b, c' | captions)"
}

@test "summary functions overlay each other, and an envelope shows its verdict" {
    rthomas 10 0.03 8 -w unit -s 1 -o data.json
    rpoispp 80 -w unit -N 39 -s 2 -o null.json
    says '|r|K(r)|K|Poisson|' <(ppstat K --r 0,0.1,0.2 null.json)
    ppenvelope L data.json null.json -o test.json
    says '|p = 0.025, from 39 simulations|' test.json
    says '|L(r) − r|observed|Poisson|simulated mean|global 95%|pointwise 95%|outside|' test.json
    says '|L(r)|' test.json --subtract none
    says '|L(r) − mean|' test.json --subtract mean
    says '|p = 0.025|' <(ppenvelope L data.json null.json -f csv)
}

@test "axes and legends take the names and ranges that are given" {
    printf '%s\n' x,y,type 1,1,a 9,9,b >two.csv
    says '|0|1|2|3|4|0|1|2|East|North|Kind|a|b|' two.csv --x-range 0,4 --y-range 0,2 --width 250 \
        --x-label East --y-label North --legend-title Kind
    says '|Height|' <(ppimage x -w unit --dim 4) --legend-title Height
}

@test "panels are titled by their keys, and share their axes" {
    printf '%s\n' plot,x,y,type 7,.1,.1,a 7,.2,.3,b 9,.5,.5,a 9,.6,.5,a >plots.csv
    is '|plot = 7|plot = 9|' "$(ppplot plots.csv --by plot --no-axes --no-legend | captions)"
    is '|type = a|type = b|' "$(ppplot plots.csv --facet type --no-axes --no-legend | captions)"
    for format in csv json; do
        ppstat K plots.csv --by plot -w unit -f $format | ppplot | captions >found
        grep -F '|plot = 7|plot = 9|' found
        is 1 "$(grep -oF '|K(r)|' found | wc -l)"
    done
    says '|K(r), a → b|' <(ppstat K plots.csv -w unit --from a --to b -f json)
}

@test "small panels shorten their verdicts, and name each band once" {
    rpoispp 40 -w unit -s 1 -o data.json
    for count in 19 39 59 79; do
        rpoispp 40 -w unit -s 2 -N $count | ppenvelope G data.json
    done | ppplot --columns 4 --width 400 | captions >found
    is 4 "$(grep -oE '\|p = [0-9.]+' found | wc -l)"
    is 1 "$(grep -o pointwise found | wc -l)"
    run -1 grep -E 'p = [^|]*…' found
}

@test "the Poisson line is drawn only where it is the hypothesis" {
    rthomas 10 0.03 8 -w unit -s 1 -o data.json
    for format in json csv; do
        says '|observed|simulated mean|' <(rthomas 10 0.03 8 -w unit -s 2 -N 39 | ppenvelope L data.json -f $format)
    done
}

@test "an identifier is not the default mark" {
    { echo x,y,gbifID,row,dbh; for i in 1 2 3 4 5 6; do echo "$i,$i,$((i * 77 % 10)),$i,$((i % 3))"; done; } >trees.csv
    says '|dbh|' trees.csv
}

@test "letters that the font lacks are named" {
    ppwindow unit | ppplot --title 'Ærø 杉' -o a.png 2>notes
    grep 'lacks 杉;' notes
}

@test "only pixels are limited in number" {
    ppimage x -w 0,100,0,1 --dim 4 | ppplot --width 7000 -o wide.svg
    grep -q 'width="7000' wide.svg
}

@test "the size is as asked" {
    rpoispp 5 -w unit -s 1 -o points.json
    ppplot points.json -o a.png --width 144 --dpi 100 --no-axes
    ppplot points.json -o b.png --height 72 --dpi 100 --no-axes
    is '200 200, 100 100' "$(png_size a.png), $(png_size b.png)"
}

@test "odd extents are drawn" {
    for rows in 0,0 '1,5 2,5' '5,1 5,2' '-1e308,-1e308 1e308,1e308' '0,0 1e-320,1e-320' '1e15,1e15 1000000000000001,1e15'; do
        for format in text svg; do
            tr ' ' '\n' <<<"x,y $rows" | ppplot -f $format | grep -c . >/dev/null
        done
    done
    says '|2.8|2.9|3.0|3.1|3.2|' <(ppimage 3 -w unit --dim 2)
    runifpoint 3 -w 0,1,0,1,0,1 | ppplot 2>&1 >/dev/null | grep 'only x and y'
}

@test "ppplot refuses what it cannot draw" {
    rpoispp 5 -w unit -s 1 -o points.json
    refuses 2 'there is no format for ".jpg"' ppplot points.json -o a.jpg
    refuses 2 'must be one of svg|png|pdf|text' ppplot points.json -f json
    refuses 2 'no room for the panels' ppplot points.json --width 10
    refuses 2 'the limit is 16384' ppplot points.json --dpi 1e9 -f png
    refuses 2 'at most 72' ppplot points.json --dot 100
    refuses 1 '--mark: there is no column "age"' ppplot points.json --mark age
    refuses 1 '--subtract: there is no column' ppplot --subtract mean <(ppstat K points.json)
    refuses 1 'neither coordinates nor numbers' ppplot <(printf '%s\n' name,town Ann,Oslo)
    refuses 2 '--x-range must be two numbers' ppplot points.json --x-range 2,1
    refuses 1 '--facet: there is no column "age"' ppplot points.json --facet age
    refuses 1 'must be finite and not negative' ppplot points.json --radius -x
    refuses 1 'three dimensions' ppplot points.json --slice 0
    refuses 1 'is empty' ppplot </dev/null
    refuses 1 'points.json' ppplot points.json --image points.json
    is points.json "$(ls -A)"
}

@test "the gallery is drawn, and is small" {
    "$ROOT/share/gallery" gallery.png
    [ "$(wc -c <gallery.png)" -lt 300000 ]
}
