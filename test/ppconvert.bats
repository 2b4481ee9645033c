load common

field() {
    ppinfo -q "${@:2}" | tail -n +2 | cut -d , -f "$1" | paste -sd ' '
}

@test "ppconvert --sim selects replicates, and keeps their numbers and values" {
    rpoispp 5 -w unit -N 12 -s 1 >all.json
    is '3 5 6 7 11 12' "$(ppconvert --sim 11-,3,5-7,6 all.json | field 1)"
    is "$(rpoispp 5 -w unit --first 9 -s 1 -f csv)" "$(ppconvert --sim 9 all.json -f csv)"
    is 2 "$(jq -c 'del(.sim)' all.json | ppconvert --sim 2 | jq .sim)"
    refuses 1 'none of the replicates' ppconvert --sim 13 all.json
    for bad in 0 5-3 a 1.5 -2; do
        refuses 2 '--sim takes numbers' ppconvert --sim "$bad" all.json
    done
}

@test "ppconvert -w attaches a window, and clips points only when asked" {
    printf 'x,y\n0.5,0.5\n1.5,0.5\n' >points.csv
    is 2,4 "$(ppconvert -w square:2 points.csv -f json | field 3,4)"
    ppconvert -w square:2 points.csv -o points.json
    refuses 1 '1 point is outside the window' ppconvert -w unit points.json
    is 1,1 "$(ppconvert -q -w unit --outside drop points.json | field 3,4)"
}

@test "ppconvert -w cuts segments, tiles, images and windows" {
    is '[[0,0,1,0.5],[0.5,1,0.5,0]]' \
        "$(ppconvert -w unit --outside drop "$SAMPLES/v1/segments.json" | jq -c '[.data[][:4]]')"
    is 2,1 "$(ppconvert -w unit "$SAMPLES/v1/tessellation.json" | field 3,4)"
    ppwindow square:9 --quadrats 9 >quadrats.json
    is 20,12.25 "$(ppconvert -w 0.5,4,0.75,4.25 quadrats.json | field 3,4)"
    is '["south"]' \
        "$(ppconvert -w 1.5,3,0,0.5 "$SAMPLES/v1/tessellation.json" | jq -c '[.data[][1]]')"
    is '[[null,null,null],[4,5.5,null]]' \
        "$(ppconvert -w 0,2,10,11 "$SAMPLES/v1/image.json" | jq -c .data)"
    is 3 "$(ppconvert -w square:2 --sim 1 "$SAMPLES/v1/window.json" | field 4)"
    refuses 1 'do not overlap' ppconvert -w 8,9,8,9 "$SAMPLES/v1/window.json"
}

@test "ppconvert -w does the same to rows that are held whole, as with --by" {
    printf 'x,y,g\n0.5,0.5,a\n1.5,0.5,a\n' | ppconvert -w square:2 -o points.json
    refuses 1 '1 point is outside the window' ppconvert -w unit --by g points.json
    is '[[0.5,0.5]]' "$(ppconvert -q -w unit --outside drop --by g points.json | jq -c .data)"
    printf 'x0,y0,x1,y1,g\n0.5,0.5,2,0.5,a\n' >segments.csv
    is '[[0.5,0.5,1,0.5]]' "$(ppconvert -w unit --outside drop --by g segments.csv -f json | jq -c .data)"
}

@test "ppconvert -w leaves an empty window empty, and takes a box's points to the plane" {
    is 0 "$(rthinclumps 0 -w unit | ppconvert -w unit | field 4)"
    is 7,4 "$(runifpoint 7 -w 0,1,0,1,0,1 | ppconvert -w square:2 | field 3,4)"
}

@test "ppconvert keeps each image's own facts" {
    rthomas 10 0.05 8 -w unit -N 2 -s 1 | ppdensity --dim 16 >images.json
    is 2 "$(jq .sigma images.json | uniq | wc -l)"
    is "$(jq .sigma images.json)" "$(ppconvert images.json | jq .sigma)"
}

@test "ppconvert writes pixels, vertices and tiles as rows" {
    is 'x,y,value 0.5,11.5,1 1.5,11.5,2 2.5,11.5,NA 0.5,10.5,4 1.5,10.5,5.5 2.5,10.5,-6' \
        "$(ppconvert "$SAMPLES/v1/image.json" -f csv | paste -sd ' ')"
    is 'x,y,id 0,0,1 2,0,1 2,1,1 0,1,1' \
        "$(ppconvert -f csv <<<'{"type":"rectangle","xrange":[0,2],"yrange":[0,1]}' | paste -sd ' ')"
    ppconvert "$SAMPLES/v1/tessellation.json" -o tiles.csv
    is 'WKT,name "POLYGON ((0 0,2 0,2 1,0 0))",south' "$(head -2 tiles.csv | paste -sd ' ')"
    is "$(jq -c .data "$SAMPLES/v1/tessellation.json")" "$(ppconvert tiles.csv -f json | jq -c .data)"
}

@test "ppimage takes pixels by their centres, from the top row down" {
    is '[[15.5,16.5,17.5],[5.5,6.5,7.5]]' "$(ppimage 'x+10*y' -w 0,3,0,2 --dim 3,2 | jq -c .data)"
    is '[[null,1,1,null],[1,1,1,1],[1,1,1,1],[null,1,1,null]]' \
        "$(ppimage 1 -w disc:1 --dim 4 | jq -c .data)"
    is '[[null,0]]' "$(ppimage 'log(x-0.5)' -w 0,2,0,1 --dim 2,1 2>notes | jq -c .data)"
    grep -q 'not a finite number in 1 pixel' notes
}

@test "ppimage chooses near-square pixels, or those of its image" {
    is '[128,43]' "$(ppimage x -w 0,3,0,1 | jq -c .dim)"
    is '[[2,4,null],[8,11,-12]]' \
        "$(ppimage '2*a' -D "a=@$SAMPLES/v1/image.json" </dev/null | jq -c .data)"
}

@test "ppimage refuses bad sizes" {
    for bad in 0 2.5 1,2,3 x; do
        refuses 2 '--dim must be' ppimage 1 -w unit --dim "$bad"
    done
    refuses 1 'over the limit' ppimage 1 -w unit --dim 1e6
    refuses 1 'not in 3 dimensions' ppimage 1 -w 0,1,0,1,0,1
}

@test "an image's bytes do not depend on the threads" {
    for format in json asc bin csv; do
        ppimage 'x/y' -w disc:1 --dim 301,200 -f "$format" -j1 >whole
        POINTSIM_SIMD=avx2 ppimage 'x/y' -w disc:1 --dim 301,200 -f "$format" | same - whole
        POINTSIM_SIMD=off ppimage 'x/y' -w disc:1 --dim 301,200 -f "$format" -j4 | same - whole
    done
}

@test "an image's text is never all in memory" {
    unless_sanitized
    ulimit -v 100000 # the pixels take 32 MB, and their text 85 MB
    is 4194304 "$(ppimage 'x*y/3' -w unit --dim 2048 -j1 | field 3)"
}

@test "ppinfo describes every type of record" {
    is "sim,type,n,area,intensity,xmin,xmax,ymin,ymax
1,segments,2,2,1,0,2,0,1
2,tessellation,2,2,1,0,2,0,1
3,image,5,5,NA,0,3,10,12
4,table,2,NA,NA,NA,NA,NA,NA
1,window,NA,16,NA,0,7,0,4
2,window,NA,4,NA,0,3,0,2
3,window,NA,0,NA,NA,NA,NA,NA" "$(cat "$SAMPLES"/v1/{segments,tessellation,image,table,window}.json | ppinfo)"
    is 1,points,2,NA,NA,1,3,2,5 "$(printf 'x,y\n1,5\n3,2\n' | ppinfo | tail -1)"
    is 6,0,3 "$(runifpoint 4 -w 0,1,0,2,0,3 | field 4,10,11)"
}

@test "ppinfo --history gives a pipeline that makes the record again" {
    rpoispp '90*x' -w unit | rthin 0.5 >first.json
    bash -c "$(ppinfo --history first.json -f json | jq -r '.data[0][-1]')" | same - first.json
}

@test "ppinfo streams" {
    unless_sanitized
    ulimit -v 40000
    is 4000000 "$(runifpoint 4e6 -w unit -f bin -q -j1 | field 3)"
}
