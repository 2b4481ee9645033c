# shellcheck disable=SC2016 # jq and R have variables of their own
load common

as_csv() {
    ppconvert -q -f csv "${@:2}" <<<"$1" | paste -sd ' '
}

field() {
    ppinfo -q "${@:2}" | tail -n +2 | cut -d , -f "$1" | paste -sd ' '
}

without_history() {
    sed 's/"version":"[^"]*","history":\[[^]]*\]//'
}

feature() {
    printf '{"type":"Feature","geometry":{"type":"%s","coordinates":%s},"properties":%s}' \
        "$1" "$2" "${3:-null}"
}

collection() {
    local IFS=,
    printf '{"type":"FeatureCollection","features":[%s]}' "$*"
}

polygon() {
    printf '{"type":"Polygon","coordinates":[%s]}' "$1"
}

area() {
    rpoispp 0 -q -w "$1" "${@:2}" | field 4
}

@test "random records survive every format that fits them" {
    /usr/bin/python3 "$ROOT/test/round_trip.py"
}

@test "every sample of version 1 opens whole" {
    for type in points segments tessellation image window table; do
        for format in json bin; do
            is "$(without_history <"$SAMPLES/v1/$type.json")" \
                "$(ppconvert "$SAMPLES/v1/$type.$format" -f json | without_history)"
        done
    done
    refuses 1 'needs a newer pointsim' ppinfo <<<'{"pointsim":2,"type":"points"}'
}

@test "a record that is cut off anywhere is refused" {
    ppconvert "$SAMPLES/v1/segments.json" -o segments.geojson
    for file in "$SAMPLES"/v1/{image,tessellation}.{json,bin} segments.geojson; do
        size=$(wc -c <"$file")
        for cut in 1 $((size / 3)) $((size * 2 / 3)) $((size - 20)) $((size - 2)); do
            head -c "$cut" "$file" | refuses 1 'cut off' ppinfo
        done
    done
}

@test "records may be in any order and spacing, and in an array" {
    rmpoispp 5,5 --types a,b -w disc:1 -N 3 -s 1 >points.json
    for file in points.json "$SAMPLES"/v1/{image,tessellation}.json; do
        ppconvert "$file" -f csv >expected
        for options in -S -cS -s -cs --tab; do
            jq "$options" . "$file" | ppconvert -f csv | same - expected
        done
    done
    is '7 7 7' "$(jq -c 'del(.sim) | .sim = 7' points.json | field 1)"
}

@test "tables come as rows or columns, with NaN as Python writes it" {
    is 'x,y,a,b 1,2,oak,NA 4,3,NA,"[null,1]"' \
        "$(as_csv '[{"x":1,"y":2,"a":"oak"},{"y":3,"x":4,"a":NaN,"b":[-Infinity, 1]}]')"
    is 'x,y 1,2 3,4' "$(as_csv $'{"lon":1,"lat":2}\n{"lon":3,"lat":"4"}')"
    is 'x,y 1,2 3,4' "$(as_csv '[[1,2],[3,4]]')"
    is 'sim,x,y 1,3,4 1,5,6 2,1,2' "$(as_csv '{"x":[1,3,5],"y":[2,4,6],"sim":[2,1,1]}')"
    is 'x,y' "$(as_csv '[]')"
}

@test "bad JSON is refused with its cause" {
    refuses 1 'row 2 has no x' ppinfo --missing error <<<'[{"x":1,"y":2},{}]'
    refuses 1 'in row 1, y is "lost", not a number' ppinfo <<<'[{"x":1,"y":"lost"}]'
    refuses 1 '"y" has 1 values, but the arrays before it have 2' ppinfo <<<'{"x":[1,2],"y":[3]}'
    refuses 1 '"a" comes twice' ppinfo <<<'[{"x":1,"y":2,"a":1,"a":2}]'
    refuses 1 'the JSON object is empty' ppinfo <<<'{ }'
    refuses 1 ':2: bad JSON: expected :' ppinfo <<<$'{"x":[1],\n"y" [2]}'
    refuses 1 '200 levels of nesting' ppinfo <<<"{\"x\":$(printf '[%.0s' {1..5000})"
    refuses 1 'each row must have 3 pixels' ppinfo <(sed 's/,null//' "$SAMPLES/v1/image.json")
    refuses 1 'must have 2 rows' ppinfo <(sed 's/\[1,2,null\],//' "$SAMPLES/v1/image.json")
    refuses 1 'tile 1: its row must start' ppinfo <(jq '.data[0][0] = 1' "$SAMPLES/v1/tessellation.json")
}

@test "GeoJSON properties are marks, and none is lost or confused" {
    first=$(feature MultiPoint '[[1,2,9],[3,4]]' '{"x":5,"sim":"a","big":12345678901234567890}')
    text=$(collection "$first" '{"type":"Feature","geometry":null}' \
        "{\"id\":7,$(feature Point '[5,6]' '{"b":1.50,"x":null}' | cut -c 2-)")
    is 'x,y,z,x_,sim_,big,b,id 1,2,9,5,a,12345678901234567890,NA,NA 3,4,NA,5,a,12345678901234567890,NA,NA 5,6,NA,NA,NA,NA,1.50,7' \
        "$(as_csv "$text")"
    is 5 "$(ppconvert -q <<<"$text" | jq '.features[0].properties.x')"
    [[ $(ppinfo 2>&1 <<<"$text") == *'left out 1 feature with no geometry'* ]]
}

@test "GeoJSON lines are segments, and kinds do not mix" {
    line=$(feature MultiLineString '[[[0,0],[1,1],[1,1],[2,0]],[[5,5,1],[6,6,1]]]' '{"road":"A1"}')
    is 'x0,y0,x1,y1,road 0,0,1,1,A1 1,1,2,0,A1 5,5,6,6,A1' "$(as_csv "$line")"
    square=$(feature Polygon '[[[0,0],[2,0],[2,2],[0,2]]]')
    refuses 1 'there are polygons among the lines' ppinfo <<<"$(collection "$line" "$square")"
    is 4 "$(area "$(collection "$line" "$square")")"
    refuses 1 'no polygon in it' rpoispp 1 <<<"$line"
}

@test "features on lines of their own, or in an array, are one collection" {
    feature Polygon '[[[0,0],[2,0],[2,2],[0,2]]]' >features
    printf '\n\036%s\n' "$(feature Polygon '[[[1,1],[3,1],[3,3],[1,3]]]')" >>features
    is tessellation,2,7 "$(field 2-4 features)"
    is tessellation,2,7 "$(tr -d '\036' <features | jq -s . | field 2-4)"
    is 7 "$(area features)"
}

@test "one FeatureCollection holds all the replicates, with their window and crs" {
    jq '.crs = {type: "name", properties: {name: "EPSG:2053"}}' "$DATA/south-africa.geojson" >land.geojson
    rpoispp 100 -q -w land.geojson -N 3 -s 1 -o points.geojson
    rpoispp 100 -q -w land.geojson -N 3 -s 1 -f geojson -j4 | same - points.geojson
    is "$(rpoispp 100 -q -w land.geojson -N 3 -s 1 | ppinfo)" "$(ppinfo points.geojson)"
    is '"EPSG:2053"' "$(rthin 0.01 -q <points.geojson | jq .crs.properties.name)"
    is '1 2 3' "$(rpoispp 1 -q -w unit -N 3 -s 2 -f geojson | jq '.features |= reverse' | field 1)"
    { rpoispp 9 -w unit && rpoispp 9 -w square:2 --first 2; } | ppconvert --first 1 -o mixed.geojson
    is null "$(jq .window mixed.geojson)"
}

@test "every type of record gives a generator its window" {
    for format in json bin geojson csv; do
        is 2 "$(ppconvert "$SAMPLES/v1/tessellation.json" -f "$format" | rpoispp 0 | field 4)"
        is '16 4' "$(ppconvert "$SAMPLES/v1/window.json" --sim 1-2 -f "$format" | rpoispp 0 | field 4)"
    done
    for format in json bin geojson; do
        is 2 "$(ppconvert "$SAMPLES/v1/segments.json" -f "$format" | rpoispp 0 | field 4)"
    done
    for format in json bin asc; do
        is 5 "$(ppconvert "$SAMPLES/v1/image.json" -f "$format" | rpoispp 0 | field 4)"
        is 4 "$(ppconvert "$SAMPLES/v1/window.json" --sim 2 -f "$format" | rpoispp 0 | field 4)"
    done
}

@test "a format refuses what it cannot hold" {
    refuses 2 'geojson cannot hold a record of type image' ppimage 1 -w unit -f geojson
    refuses 2 'asc cannot hold a record of type points' rpoispp 1 -s 1 -w unit -f asc
    refuses 2 'only as a mask' ppconvert "$SAMPLES/v1/window.json" -f asc
    refuses 1 'a pixel is -9999' ppimage -9999.01 --digits 4 -w unit -f asc
    refuses 1 'differ in their type or crs' ppconvert "$SAMPLES/v1/points.json" -f geojson
}

@test "polygons agree with GEOS" {
    unit polygon
}

@test "polygons are taken as people have them" {
    is 3 "$(area "$(polygon '[[0,0,7],[0,2,7],[0,2,7],[3,0,7]]')")"
    is 15 "$(area "$(polygon '[[0,0],[4,0],[4,4],[0,4],[0,0]],[[2,0],[3,1],[1,1],[2,0]]')")"
    is 15 "$(area "$(polygon '[[0,0],[2,0],[1,1],[3,1],[2,0],[4,0],[4,4],[0,4]]')")"
    far=$(collection "$(feature Polygon '[[[5e5,6e6],[500001,6e6],[5e5,6000001]]]')" \
        "$(feature Polygon '[[[15e5,6e6],[1500001,6e6],[15e5,6000003]]]')")
    is 2 "$(area "$far")"
    runifpoint 4000 -w "$far" -s 1 | satisfies '[.data[] | select(.[0] < 1e6)] | (length - 1000 | fabs) < 110'
    is 3 "$(printf 'x,y\n0,0\n0.1,0.9\n0.5,0\n' | field 3 -w "$(polygon '[[0,0],[1,0],[0,1]]')")"
}

@test "Norway's spike and sliver are repaired once, with a note" {
    ppconvert "$DATA/norway.geojson" -o norway.json 2>notes
    grep -q 'repaired 2 flaws in the boundary, the first at (18.36918, 69.39264)' notes
    is_empty "$(ppinfo norway.json 2>&1 >/dev/null)"
    [[ $(field 4 norway.json) == 85.595508* ]]
}

@test "a crossing is refused with its own place, and --repair takes both lobes" {
    refuses 1 'crosses itself at (1, 1.5)' rpoispp 0 -w "$(polygon '[[0,0],[2,0],[0,3],[2,3]]')"
    refuses 1 'crosses itself at (1, 1)' rpoispp 0 -w "$(polygon '[[0,0],[2,0],[-3,5],[5,5]]')"
    refuses 1 'at (1, 1)' rpoispp 0 -w "$(polygon '[[0,0],[2,0],[1,1],[-3,5],[5,5],[1,1]]')"
    refuses 1 'crosses itself at (2, 1)' rpoispp 0 -w "$(polygon '[[0,1],[3,1],[2,0],[2,4]]')"
    # The ring also touches itself, lower down.
    refuses 1 'crosses itself at (2, 6)' rpoispp 0 -w "$(polygon '[[0,0],[2,0],[1,1],[3,1],[2,0],[4,0],[4,4],[1,7],[3,7],[0,4]]')"
    refuses 1 'a hole is misplaced, at (5, 5)' rpoispp 0 -w "$(polygon '[[0,0],[4,0],[0,4]],[[5,5],[6,6],[4,6]]')"
    is 3 "$(area "$(polygon '[[0,0],[2,0],[0,3],[2,3]]')" --repair)"
}

@test "a ring of no area is dropped, unless it is all that there is" {
    refuses 1 'the ring at (2, 2) has no area' rpoispp 0 -w "$(polygon '[[0,0],[2,2],[1,1],[0,0]]')"
    refuses 0 'the area is unchanged' rpoispp 0 -s 1 -w "$(polygon '[[0,0],[4,0],[0,4]],[[1,1],[1,1],[1,1]]')"
    is 8 "$(area "$(polygon '[[0,0],[4,0],[0,4]],[[1,1],[1,2]]')" --repair)"
}

@test "a spiky star of 100,000 vertices opens, and a crossing in it is found" {
    star='BEGIN {
        printf "{\"type\":\"Polygon\",\"coordinates\":[["
        for (i = 0; i < 1e5; i++) {
            t = (i + (i == 25001) * bend) * 2 * atan2(0, -1) / 1e5
            printf "%s[%.17g,%.17g]", i ? "," : "", (i % 2 ? 1 : 0.5) * cos(t), (i % 2 ? 1 : 0.5) * sin(t)
        }
        print "]]}"
    }'
    [[ $(awk -v bend=0 "$star" | field 4) == 1.570796* ]]
    awk -v bend=4 "$star" | refuses 0 'the first at (-0.000' ppinfo
}

@test "pandas reads our output, and we read what it writes" {
    rmpoispp 9,9 --types a,b -w unit -s 1 --digits 6 -o points.json
    /usr/bin/python3 - <<'END'
import pandas

record = pandas.read_json("points.json", lines=True, precise_float=True).iloc[0]
frame = pandas.DataFrame(record["data"], columns=record["columns"])
for orient in ["records", "columns", "split"]:
    frame.to_json(f"{orient}.out", orient=orient)
frame.to_json("lines.out", orient="records", lines=True)
END
    for way in records columns split lines; do
        is "$(ppconvert points.json -f csv)" "$(ppconvert "$way.out" -f csv)"
    done
}

@test "jsonlite reads our output, and we read what it writes" {
    rpoispp 9 -w unit -s 1 --digits 4 -o points.json
    Rscript -e 'r <- jsonlite::fromJSON("points.json")' \
        -e 'jsonlite::write_json(setNames(data.frame(r$data), r$columns), "rows", digits = NA)' \
        -e 'jsonlite::write_json(r, "record", digits = NA, auto_unbox = TRUE)'
    is "$(ppconvert points.json -f csv)" "$(ppconvert rows -f csv)"
    is "$(ppinfo points.json)" "$(ppinfo record)"
}

@test "a damaged binary block is blamed on its own record" {
    ppimage x -w unit --dim 2 -o image.bin
    rpoispp 9 -w unit -s 1 -q -o points.bin
    for file in image.bin points.bin; do
        { cat $file && head -1 $file && printf '\0\0\0\0\0\0\0\1%8s' ''; } >damaged.bin
        refuses 1 'record 2 has a damaged binary block' ppconvert damaged.bin
    done
}

@test "numpy reads bin as its page says" {
    sed -n '/^\.Bd -literal/,/^\.Ed/{/^\./!p}' "$ROOT/man/pointsim-bin.5" | bash -e >printed
    is "$(ppconvert points.bin -f json | jq -r '"\(.sim) \(.data | length) \([.data[][]] | max)"')" "$(<printed)"
}

@test "GDAL reads our GeoJSON, and shapefiles come back through a pipe" {
    runifpoint 7 -q -w "$DATA/south-africa.geojson" -N 2 -o points.geojson
    ogrinfo -so -al points.geojson >report 2>&1
    is 'Geometry: Point Feature Count: 14' "$(grep -E '^(Geometry|Feature|Warn|ERR)' report | paste -sd ' ')"
    ppconvert "$DATA/south-africa.geojson" -o land.geojson
    ogr2ogr land.shp land.geojson
    [[ $(ogr2ogr -f GeoJSON /vsistdout/ land.shp | rpoispp 0 -q | field 4) == 113.113574* ]]
}

@test "GDAL reads our grids, and GeoTIFF comes back through a pipe" {
    ppimage 'x+10*y' -w disc:4 --dim 8,4 -o disc.asc
    gdal_translate -q disc.asc disc.tif
    gdal_translate -q -of AAIGrid -co FORCE_CELLSIZE=NO disc.tif /vsistdout/ 2>/dev/null | ppconvert | same - disc.asc
}

@test "a numeral far longer than any that we print keeps its spelling" {
    long=$(printf '3%.0s' {1..70})
    is "1,2,$long" "$(echo "{\"x\":[1],\"y\":[2],\"m\":[$long]}" | ppconvert -f csv | tail -n 1)"
}
