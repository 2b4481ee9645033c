# Independent points on lines, in tiles and on the sphere.
load common

PARISHES=$SAMPLES/parishes.geojson
STREETS=$SAMPLES/streets.geojson

tally() {
    "$@" -s 1 | jq -r '[.data[][2]] | group_by(.) | map("\(.[0]):\(length)") | join(" ")'
}

# usage: squares PROPERTIES...
# A FeatureCollection of squares of side 100, in a row.
squares() {
    printf '%s\n' "$@" | jq -s '{type: "FeatureCollection", features: to_entries | map((100 * .key) as $x | {
        type: "Feature", properties: .value,
        geometry: {type: "Polygon", coordinates: [[[$x, 0], [$x + 100, 0], [$x + 100, 100], [$x, 100], [$x, 0]]]}})}'
}

remarks() {
    { "$@" -s 1 >/dev/null; } 2>&1
}

@test "the laws hold on lines, in tiles and on the sphere" {
    law places
}

@test "they are reproducible" {
    reproducible runifpoint population --per-tile "$PARISHES" -q -f bin
    reproducible rmpoispp 'x/50,traffic' --on-lines "$STREETS" -f bin
    reproducible rpoint 2e4 x --geographic -w 0,360,-90,90 -f bin
}

@test "a point carries its tile's number and properties, unchanged" {
    runifpoint 1 --per-tile "$PARISHES" -s 1 -f csv | cut -d , -f 3- | LC_ALL=C sort >marks
    is '1,"Upper, West",007,12400 2,Enclave,012,2600 3,Marsh,020,NA 4,Isles,031,7000 tile,name,code,population' \
        "$(paste -sd ' ' marks)"
}

@test "counts come from a list or from properties, and are rounded" {
    is '1:5000 3:2 4:1' "$(tally runifpoint 5000,0,2,1 --per-tile "$PARISHES")"
    is '2:2 3:2 4:3' "$(squares '{"n":0.5}' '{"n":1.5}' '{"n":2.5}' '{"n":"2.6"}' | tally runifpoint n --per-tile)"
    is '2:7' "$(tally runifpoint '7*(code=="012")' --per-tile "$PARISHES")"
    is 'a:3 b:11' "$(squares '{"a":1,"b":5}' '{"a":2,"b":6}' | tally rmpoint a,b --types a,b --per-tile)"
}

@test "a null gives no points, and a warning" {
    is 'runifpoint: warning: n is missing for tile 3, so there are no points there' \
        "$(remarks runifpoint population/1000 --per-tile "$PARISHES")"
    squares '{}' '{"k":1}' '{"k":null}' >tiles
    [[ $(remarks rpoispp 'k*x/1e5' --per-tile tiles) == *'lambda is missing for tile 1 and 1 more'* ]]
}

@test "a property whose name is taken is renamed" {
    squares '{"x":1,"type":"farm","tile":"A","tile_":2}' >tiles
    is x,y,type,tile,x_,type_,tile__,tile_ \
        "$(rmpoint 0,0 --per-tile tiles -q -f csv)"
    is 'rmpoint: the property "type" is the column type_' "$(squares '{"type":1}' | remarks rmpoint 1,1 --per-tile)"
    is x,y,tile "$(squares '{"tile":1}' '{"tile":2}' | runifpoint 0 --per-tile -s 1 -f csv)"
}

@test "a given window clips the tiles, and those left keep their counts" {
    for window in disc:150,250,250 'POLYGON((150 150,390 150,150 390))'; do
        is '1:50 2:50' "$(tally runifpoint 50 --per-tile "$PARISHES" -w "$window" -q)"
        runifpoint 50 --per-tile "$PARISHES" -w "$window" -q | rthin 1 | satisfies '.data | length == 100'
    done
    [[ $(remarks runifpoint 1 --per-tile "$PARISHES" -w square:300) == *'the window holds no part of tile 3 and 1 more'* ]]
}

@test "a bad value is refused, with its tile" {
    refuses 1 'tile 1: n is not a number' runifpoint name --per-tile "$PARISHES"
    refuses 1 'tile 2: n is -2400, but must be' runifpoint population-5000 --per-tile "$PARISHES"
    refuses 1 'tile 2: f is zero all over the tile' rpoint 5 'x>300' --per-tile "$PARISHES"
    refuses 1 'tile 1: lambda is -' rpoispp 'x-1' --per-tile "$PARISHES"
    refuses 2 'n has 2 values, for 4 tiles' runifpoint 1,2 --per-tile "$PARISHES"
    refuses 2 '"people" is neither a column' runifpoint people --per-tile "$PARISHES"
}

@test "the input must suit the option" {
    refuses 1 "--per-tile: the input's type is segments" runifpoint 1 --per-tile "$STREETS"
    refuses 1 "--on-lines: the input's type is tessellation" rpoispp 1 --on-lines "$PARISHES"
    refuses 2 '--on-lines cannot go with --per-tile' rpoispp 1 --on-lines --per-tile "$STREETS"
    refuses 2 'cannot vary from place to place' runifpoint traffic --on-lines "$STREETS"
}

@test "each record of lines gives its own points, and may be empty" {
    is '1,7 2,9' "$(printf 'sim,x0,y0,x1,y1\n1,0,7,1,7\n2,0,9,1,9\n' |
        runifpoint 1 --on-lines -s 1 -f csv | tail -n +2 | cut -d , -f 1,3 | paste -sd ' ')"
    is x,y "$(rpoispp 5 --on-lines -s 1 -f csv <<<'x0,y0,x1,y1')"
    refuses 1 'there are no lines' runifpoint 5 --on-lines <<<$'x0,y0,x1,y1\n1,1,1,1'
    refuses 1 'f is zero all over the lines' rpoint 5 'y>500' --on-lines "$STREETS"
    refuses 1 'over a length of 1100 means' rpoispp 1e7 --on-lines "$STREETS"
}

@test "--geographic checks the coordinates" {
    refuses 1 'a latitude lies between -90 and 90' runifpoint 1 --geographic -w 0,10,0,91
    refuses 1 'a latitude lies between' runifpoint 1 --geographic --per-tile "$PARISHES"
    refuses 1 'go round at most once' runifpoint 1 --geographic -w -180,181,0,1
    refuses 1 'not in 3 dimensions' runifpoint 1 --geographic -w 0,1,0,1,0,1
    refuses 1 'an area in km2 of 5.10066e+08' rpoispp 10 --geographic -w 0,360,-90,90
    runifpoint 99 --geographic -w 170,190,0,1 -s 1 | satisfies '[.data[][0]] | min > 170 and max > 180'
    [[ $(remarks runifpoint 1 --geographic -w 'POLYGON((179 0,-179 0,-179 1))') == *'the long way round'* ]]
}

@test "a note names --geographic when flat sampling would be uneven" {
    [[ $(remarks runifpoint 1 <"$DATA/south-africa.geojson") == *--geographic* ]]
    [[ $(remarks rpoispp 1 -w "$DATA/south-africa.geojson") == *--geographic* ]]
    [[ $(remarks rpoint 1 x --per-tile "$DATA/south-africa.geojson") == *--geographic* ]]
    is_empty "$(remarks runifpoint 1 --geographic <"$DATA/south-africa.geojson")"
    is_empty "$(remarks runifpoint 1 -w 16,33,-35,-22)"
    is_empty "$(remarks runifpoint 1 <"$PARISHES")"
    is_empty "$(jq '.crs = {type: "name", properties: {name: "EPSG:32735"}}' "$DATA/south-africa.geojson" | remarks runifpoint 1)"
    is_empty "$(squares '{}' | sed s/100/8/ | remarks runifpoint 1)"
    [[ $(squares '{}' | sed s/100/9/ | remarks runifpoint 1) == *--geographic* ]]
}

@test "their values are pinned" {
    pinned 2494204905 runifpoint population --per-tile "$PARISHES" -q
    pinned 4095574019 rpoispp traffic --on-lines "$STREETS"
    pinned 1975798590 runifpoint 5000 --geographic -w -180,180,-90,90
}
