load common

area() {
    ppinfo | tail -n +2 | cut -d, -f4 | xargs printf '%.6g\n' | paste -sd ' '
}

@test "the laws of lines, tiles, mosaics, noise and clumps hold" {
    law lines
}

@test "pieces, tiles and unions agree with GEOS and with plain searches" {
    unit tiles
}

@test "the line, mosaic and image tools are reproducible" {
    reproducible rpoisline 3000 -w disc:1 -f bin
    reproducible rpoislinetess 1 -w "$DATA/south-africa.geojson"
    rpoislinetess 8 -w unit -s 1 >tiles.json
    reproducible rmosaicset tiles.json
    reproducible rmosaicfield --value 'rnorm()' tiles.json
    reproducible rnoise -w disc:1
    rnoise 'runif() < 0.3' -w unit -s 1 >spots.json
    reproducible rthinclumps 0.5 spots.json
}

@test "their seeded values are pinned" {
    pinned 4029138848 rpoisline 5 -w disc:1
    pinned 3796678155 rpoislinetess 5 -w unit
    ppwindow unit --quadrats 6 >tiles.json
    pinned 3960736669 rmosaicset tiles.json
    pinned 3809011814 rmosaicfield --dim 12 tiles.json
    pinned 3482151222 rnoise -w unit --dim 12
    pinned 2482002379 rthinclumps 0.5 -q -w "$DATA/norway.geojson"
}

@test "segments in a mask stay in it, and read back" {
    ppwindow disc:1 --mask --dim 9 >mask.json
    rpoisline 30 -s 1 mask.json >lines.json
    is '["x0","y0","x1","y1","line"]' "$(jq -c .columns lines.json)"
    runifpoint 500 --on-lines -s 1 lines.json | ppconvert -w mask.json | satisfies '.data | length == 500'
}

@test "no lines leave one tile" {
    is '[]' "$(rpoisline 0 -w unit | jq -c .data)"
    is 1 "$(rpoislinetess 0 -w "$DATA/south-africa.geojson" | jq '.data | length')"
}

@test "--save-lines does not change the tiles" {
    rpoislinetess 4 -w disc:1 -s 1 --save-lines lines.csv -q | same - <(rpoislinetess 4 -w disc:1 -s 1)
    is x0,y0,x1,y1,line,theta,p "$(head -1 lines.csv)"
}

@test "parts far apart cost no more than their lines" {
    rpoislinetess 0.1 -s 1 -w 'MULTIPOLYGON(((0 0,9 0,0 9)),((1e5 1e5,100009 1e5,1e5 100009)))' >tiles.json
    is 81 "$(rmosaicset 1 tiles.json | area)"
}

@test "absurd line processes are refused before any work" {
    refuses 1 'a perimeter of 4e+06' rpoisline 1e6 -w square:1e6
    refuses 1 'tiles, and the limit is 1e+08; check the units' rpoislinetess 10 -w square:1e4
    refuses 1 'works in the plane' rpoisline 1 -w 0,1,0,1,0,1
    refuses 1 'works in the plane' rpoislinetess 1 -w 0,1,0,1,0,1
    refuses 2 'lambda must be a number, 0 or more' rpoisline -1 -w unit
}

@test "rmosaicset unites the tiles that P picks by their properties" {
    ppwindow square:3 --quadrats 3 >tiles.json
    is '{"type":"rectangle","xrange":[0,3],"yrange":[2,3]}' \
        "$(rmosaicset --p 'row == 1' tiles.json | jq -c .window)"
    is '[5,5]' "$(rmosaicset 'row != 2 | column != 2' tiles.json | jq -c '.window.coordinates | map(length)')"
    is '0 0' "$(rmosaicset --p 0 -N 2 tiles.json | area)"
    refuses 2 'p is 1.5, not a number from 0 to 1' rmosaicset --p 1.5 tiles.json
    refuses 1 'p is 2 in tile 2' rmosaicset --p column tiles.json
    refuses 1 'not tessellation' rmosaicset <(rpoispp 5 -w unit)
}

@test "rmosaicset takes features that overlap, or share only part of an edge" {
    jq -nc '[[0,0,2,2],[1,1,3,3],[3,1.5,4,2.5],[0,0,2,2]] | {type: "FeatureCollection", features: map({
        type: "Feature", properties: {}, geometry: {type: "Polygon",
        coordinates: [[[.[0],.[1]],[.[2],.[1]],[.[2],.[3]],[.[0],.[3]],[.[0],.[1]]]]}})}' >squares.geojson
    is 8 "$(rmosaicset --p 1 -s 1 -f json squares.geojson | area)"
}

@test "a mosaic is a window, and its image an intensity" {
    ppwindow square:2 --quadrats 2 >tiles.json
    rmosaicset 'row == column' tiles.json | runifpoint 50 | satisfies '.data | length == 50 and all((.[0] < 1) == (.[1] > 1))'
    rmosaicfield '100 * (column == 2)' tiles.json >field.json
    rpoispp @field.json -s 1 </dev/null | satisfies '.data | length > 100 and all(.[0] >= 1)'
}

@test "rmosaicfield draws 0 or 1 by default, and warns of values that are not numbers" {
    ppwindow unit --quadrats 8 >tiles.json
    is '[[128,128],[0,1]]' "$(rmosaicfield -s 1 tiles.json | jq -c '[.dim, (.data | flatten | unique)]')"
    refuses 0 'value is not a finite number in 8 tiles' rmosaicfield 'log(row - 1)' tiles.json
    refuses 2 '--dim must be' rmosaicfield --dim 0 tiles.json
}

@test "rnoise leaves the outside missing, and takes a mask's pixels" {
    is '[null,7,7,null]' "$(ppwindow disc:1 --mask --dim 4 | rnoise 7 | jq -c '.data[0]')"
    refuses 0 'value is not a finite number in 2 pixels' rnoise 'rnorm(0, x - 0.5)' -w unit --dim 2
    refuses 1 'over the limit' rnoise -w unit --dim 1e6
}

@test "rthinclumps tells an image's background" {
    ppimage 'floor(x)' -w 0,4,0,1 --dim 4,1 >steps.json
    ppimage 'x > 3' -w 0,4,0,1 --dim 4,1 >logical.json
    is 4 "$(rthinclumps 1 steps.json | area)"
    is 3 "$(rthinclumps 1 --background 2 steps.json | area)"
    is '1 0 1' "$({ cat logical.json && ppimage 0 -w 0,4,0,1 && cat logical.json; } | rthinclumps 1 | area)"
    is 4 "$(rthinclumps 1 --background NA logical.json | area)"
    is '0 3.14159' "$(rthinclumps 0.5 -w disc:1 -N 20 -s 1 | area | xargs -n1 | sort -u | xargs)"
    refuses 2 '--background must be a number or NA' rthinclumps 1 --background white steps.json
    refuses 1 'not image' rthinclumps 1 --background 0 -w unit
    refuses 2 '--connect must be one of 4|8' rthinclumps 1 --connect 6 steps.json
}
