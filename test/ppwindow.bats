load common

window() {
    ppwindow "$@" -f json | jq -c .window
}

area() {
    ppwindow "$@" -f json | ppinfo | tail -n +2 | cut -d, -f4 | xargs printf '%.4g\n'
}

@test "a window comes from an operand, -w, a file or a pipe" {
    square='{"type":"rectangle","xrange":[0,2],"yrange":[0,2]}'
    rpoispp 5 -w square:2 -s 1 >points.json
    is "$square" "$(window square:2)"
    is "$square" "$(window -w 0,2,0,2)"
    is "$square" "$(window 'POLYGON((0 0,2 0,2 2,0 2))')"
    is "$square" "$(window points.json)"
    is "$square" "$(window - <points.json)"
    is "$square" "$(window <points.json)"
    is "$square" "$(printf 'x,y\n0,2\n1,1\n2,0\n' | window bbox)"
    is 113.1 "$(area "$DATA/south-africa.geojson")"
    is '1 2 3' "$(rpoispp 5 -w unit -N 3 | ppwindow | jq .sim | xargs)"
    refuses 2 'cannot go with -w' ppwindow unit -w unit
}

@test "--expand follows expand.owin" {
    is '{"type":"rectangle","xrange":[-1,2],"yrange":[-1,2]}' "$(window unit --expand area=9)"
    is '{"type":"rectangle","xrange":[-0.5,1.5],"yrange":[-0.5,1.5]}' "$(window unit --expand 0.5)"
    is '{"type":"rectangle","xrange":[-2,2],"yrange":[-2,2]}' "$(window disc:1 --expand length=2)"
    is 27 "$(area 0,1,0,1,0,1 --expand 1)"
    is 21.14 "$(area 'POLYGON((0 0,4 0,0 3))' --expand 1)" # Steiner's formula: 6 + 12 + pi
    is 1 "$(area unit --expand none)"
    ppwindow disc:5 >large.json
    is 78.54 "$(area unit --expand @large.json)"
    refuses 1 'does not cover' ppwindow square:9 --expand @large.json
    refuses 2 'cannot be the whole plane' ppwindow unit --expand inf
    refuses 2 '--expand takes' ppwindow unit --expand area=0.5
}

@test "--erode shrinks any window, after --expand" {
    is 0.64 "$(area unit --erode 0.1)"
    is 3.142 "$(area disc:3 --erode 2)"
    is 1.5 "$(area 'POLYGON((0 0,4 0,0 3))' --erode 0.5)" # its inradius is 1
    is 4 "$(area unit --erode 0.5 --expand 1)"
    is 4 "$(ppwindow 'POLYGON((0 0,4 0,4 4,0 4),(0 0,0.1 0.01,0.01 0.1))' --mask --dim 4 | area --erode 1)"
    refuses 1 'nothing is left of the window' ppwindow unit --erode 0.5
}

@test "--mask keeps the pixels whose centres are inside" {
    is '[1,2,1,8,1,2,1]' "$(window disc:1 --mask --dim 4 | jq -c .runs)"
    is '[128,96]' "$(window 'POLYGON((0 0,4 0,0 3))' --mask | jq -c .dim)"
    refuses 2 '--dim needs --mask' ppwindow unit --dim 4
}

@test "--quadrats reads like a page, and drops what is outside" {
    is '[[1,1],[2,1],[2,2]]' \
        "$(ppwindow 'POLYGON((0 0,2 0,0 2))' --quadrats 2 | jq -c '.data | map(.[1:])')"
    is '[[[0,1],[1,1],[1,2],[0,2],[0,1]]]' \
        "$(ppwindow 0,3,0,2 --quadrats 3,2 | jq -c '.data[0][0].coordinates')"
    ppwindow "$DATA/norway.geojson" --quadrats 40 -q >tiles.json
    is 85.6 "$(rmosaicset 1 tiles.json | area)"
    refuses 2 '--quadrats must be a whole number' ppwindow unit --quadrats 2.5
    refuses 1 'tiles, and the limit is' ppwindow unit --quadrats 1e6
    refuses 1 'works in the plane' ppwindow 0,1,0,1,0,1 --quadrats 2
}

@test "--dirichlet keeps the points' order and marks" {
    printf 'x,y,id\n3,1,007\n1,1,oak\n' >points.csv
    is '[[2,3,1,"007"],[0,1,1,"oak"]]' "$(ppwindow 0,4,0,2 points.csv --dirichlet -f json |
        jq -c '.data | map([(.[0].coordinates[0] | map(.[0]) | min)] + .[1:])')"
    refuses 2 'has no window' ppwindow --dirichlet points.csv
    refuses 1 'not points' ppwindow --dirichlet <(rpoisline 5 -w unit)
    refuses 2 'cannot go with' ppwindow --dirichlet --quadrats 2 points.csv
}

@test "with --dirichlet, a lone file holds the points or their window" {
    runifpoint 30 -w "$DATA/south-africa.geojson" -s 1 >points.json
    ppwindow --dirichlet points.json | jq -c .data >expected
    ppconvert -f csv points.json | ppwindow "$DATA/south-africa.geojson" --dirichlet -f json |
        jq -c .data | same - expected
}

@test "--dirichlet warns of repeated points, and takes an empty pattern" {
    printf 'x,y,id\n0.2,0.2,a\n0.7,0.7,b\n0.2,0.2,c\n' >points.csv
    refuses 0 'no tile for 1 of the 3 points' ppwindow unit --dirichlet points.csv -f json -o tiles.json
    is '["a","b"]' "$(jq -c '.data | map(.[3])' tiles.json)"
    is '[]' "$(runifpoint 0 -w unit | ppwindow --dirichlet | jq -c .data)"
}

@test "--dirichlet gives the same bytes at any thread count" {
    runifpoint 20000 -w disc:1 -s 1 -f bin >points.bin
    ppwindow --dirichlet points.bin -j1 | same - <(ppwindow --dirichlet points.bin -j4)
}
