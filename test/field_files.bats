# Files as downloads, instruments and other programs leave them.
load common

# usage: table FORMAT [OPTION]...
# What printf makes of the format, read and written as CSV, on one line.
table() {
    # shellcheck disable=SC2059 # the escapes are the point
    printf "$1" >in.csv
    ppconvert in.csv -f csv "${@:2}" | paste -sd ' '
}

area() {
    ppinfo "$@" -f json | jq '.data[0][.columns | index("area")]'
}

@test "rows with no coordinates are counted and left out, or refused" {
    rows='id,lat,lon\n1,,\n2,5,6\n3,NULL,8\n4,7,nan\n'
    is 'x,y,id 6,5,2' "$(table "$rows" -q)"
    refuses 0 'left out 3 rows with no coordinates (the first lacks lat, on line 2)' table "$rows"
    refuses 1 'in.csv:2: the row has no lat' table "$rows" --missing error
    refuses 1 'in.csv:2: lon is "W", not a number' table 'lat,lon\n1,W\n'
    printf '%s\n' x,y 0,0 1,0 NA,NA 0,1 >ring.csv
    refuses 1 'ring.csv:4: the row has no x' rpoispp 1 -w ring.csv
    for json in '[{"lon":null,"lat":1},{"lon":2,"lat":3}]' '{"x":[1,2],"y":["NA",3]}' \
        '{"columns":["x","y"],"data":[[null,1],[2,3]]}' 'geometry\nPOINT EMPTY\nPOINT (2 3)\n' \
        '[{"type":"Feature","geometry":null},{"type":"Point","coordinates":[2,3]}]'; do
        is 'x,y 2,3' "$(table "$json" -q)"
        refuses 0 'left out 1 ' table "$json"
        refuses 1 'has no ' table "$json" --missing error
    done
}

@test "stray quotes are text, and never merge rows" {
    is 'x,y,m 1,2,"""a" 3,4,b 5,6,"c"""' "$(table 'x\ty\tm\n1\t2\t"a\n3\t4\tb\n5\t6\tc"\n' -q)"
    is 'x,y,m 1,2,"""a" 3,4,b' "$(table 'm,x,y\n"a,1,2\nb,3,4\n' -q)"
    is 'x,y,m,n 1,2,"""a"" b","c,d"' "$(table 'x,y,m,n\n1,2,"a" b,"c,d"\n' -q)"
    is 'x,y,m,n 1,2,"""a","b"""' "$(table 'x\ty\tm\tn\n1\t2\t"a\tb"\n' -q)"
    is 'x,y,m 1,2,"a b" 3,4,c' "$(table 'x\ty\tm\n1\t2\t"a\nb"\n3\t4\tc\n')"
    refuses 0 'in.csv:2: a cell in quotes holds lines that look like rows' table 'x,y,m\n1,2,"a\n3,4,b"\n'
    refuses 1 'a quote is never closed' table 'x,y,m\n1,2,"a'
    printf 'lambda\tsite\n0\t"a\n0\tb"\n' >sites.tsv
    is '"a b"' "$(rpoispp -q --params sites.tsv -w unit | jq -r .keys.site | paste -sd ' ')"
}

@test "R's backslash escapes a quote, and is otherwise text" {
    is 'x,y,m 1,2,"6""" 3,4,"a ""b"" c" 5,6,d\e' \
        "$(table '"x" "y" "m"\n"1" 1 2 "6\\""\n"2" 3 4 "a \\"b\\" c"\n"3" 5 6 "d\\e"\n')"
    is 'x,y,m 1,2,C:\ 3,4,b' "$(table 'x,y,m\n1,2,"C:\\"\n3,4,"b"\n')"
}

@test "coordinates go by the names of microscopy and forest plots" {
    for header in 'Centroid Y µm\tCentroid X µm' 'y_centroid\tx_centroid' 'PY\tPX' 'YM\tXM' \
        'y_location\tx_location' 'Location_Center_Y\tLocation_Center_X' 'Slide Y\tSlide X' \
        'site_lat\tsite_lon'; do
        is 'x,y,Cell kind 2,1,a b' "$(table "Cell kind\t$header\na b\t1\t2\n" -q)"
    done
    is 'x,y,PX,PY 3,4,1,2' "$(table 'PX,PY,gx,gy\n1,2,3,4\n')"
    is 'x,y,n 2,3,1' "$(table '"n,""x [nm]"",""y [nm]"""\n1,2,3\n')"
    refuses 0 'from the columns "Map X mm" and "Slide Y mm"' table 'k,Map X mm,Slide Y mm,n\na,1,2,3\n'
    refuses 1 'could be a X and a Y, or b X and b Y' table 'a X,a Y,b X,b Y\n1,2,3,4\n'
    refuses 1 'no column "x" among Size X, Size Y' table 'Size X,Size Y\n1,2\n'
}

@test "of several columns like x or y, two that are spelt alike are the coordinates" {
    is 'x,y,X 5,6,1' "$(table 'X,x_m,y_m\n1,5,6\n')"
    is 'x,y,y.1 5,6,0' "$(table 'X,Y,y\n5,6,0\n')"
    is 'x,y,x_px,y_px 2,3,1,4' "$(table 'x_px,x_um,y_um,y_px\n1,2,3,4\n')"
    is 'x,y,x_m 1,6,5' "$(table 'X,x_m,y_m\n1,5,6\n' --x-col X)"
    refuses 0 'taken from the columns "x_px" and "y_px"' ppconvert <<<$'x_px,y_px,x_um,y_um\n1,2,3,4'
    is_empty "$(ppconvert <<<$'X,x,y\n1,2,3' 2>&1 >/dev/null)"
}

@test "a doubtful guess is refused, and columns may be given by number" {
    spots='a,1,4,3,50,60\nb,1,5,6,70,80\nc,0,6,5,90,10\n'
    refuses 1 'with --x-col and --y-col' table "$spots"
    refuses 1 'the first numbers count the rows' table '1,7,8\n2,9,4\n3,5,5\n'
    is 'x,y,V1,V2,V3,V4 60,50,a,1,4,3 80,70,b,1,5,6 10,90,c,0,6,5' "$(table "$spots" --x-col 6 --y-col 5)"
    is 'x,y,u 3,2,1' "$(table 'u,v,w\n1,2,3\n' --x-col 3 --y-col 2)"
    is 'x,y,0 8,9,7' "$(table '0,1,2\n7,8,9\n' --x-col 1 --y-col 2)"
    is 'x,y 1,2' "$(table '{"u":[2],"v":[1]}' --x-col 2 --y-col 1)"
    refuses 1 'no column "4"' table 'u,v,w\n1,2,3\n' --x-col 4 --y-col 2
}

@test "units, summaries and footers are left out, with a word" {
    refuses 0 'in.csv:2: left out 1 row below the header' table 't,lat,lon\nUTC,north,east\na,1,2\n'
    is 'x,y 1,2' "$(table 'POSITION_X,POSITION_Y\nX,Y\n(um),(um)\n1,2\n' -q)"
    is 'x,y,Label 1,2,' "$(table ' ,Label,X,Y\n1,,1,2\n2,Mean,1,2\n3,SD,0,0\n4,Max,1,2\n' -q)"
    for footer in 'Total,1,2\n' '\nSource: a survey\n(1 row)\n' '\0\r\nVoxel : 0.1\r\n' '\x1a'; do
        is 'x,y,m 1,2,a' "$(table "m,x,y\na,1,2\n$footer" -q)"
        refuses 0 'left out the last' table "m,x,y\na,1,2\n$footer"
    done
    is 'x,y,m 1,2,a 3,4,Mean 5,6,b 7,8,Max' "$(table 'm,x,y\na,1,2\nMean,3,4\nb,5,6\nMax,7,8\n')"
    refuses 1 'in.csv:3: the row has 1 cell' table 'm,x,y\na,1,2\nsome words\nb,3,4\n'
    refuses 1 'is the input cut off?' table 'm,x,y\na,1,2\nb'
}

@test "a spreadsheet's error among settings is no comment" {
    printf '%s\n' lambda,site '# a comment' '#DIV/0!,a' 2,b >sites.csv
    refuses 1 'sites.csv:3: lambda' rpoispp --params sites.csv -w unit -s 1
}

@test "a column of WKT may hold points, and an SRID is a crs" {
    is 'x,y,z,m 1,2,NA,a 3,4,5,b' "$(table 'm,geom\na,POINT(1 2)\nb,Point Z (3 4 5)\n')"
    is 'sim,x,y 1,1,2 3,5,6' "$(table 'sim,WKT\n1,POINT(1 2)\n2,NA\n3,"POINT(5 6) "\n' -q)"
    refuses 1 'row 2: bad WKT: expected a number' table 'geom\nPOINT(1 2)\nPOINT(1)\n'
    for text in 'geom\nSRID=27700;POINT(1 2)\n' 'SRID=27700;POLYGON((0 0,1 0,0 1))' \
        'n,geom\n1,"SRID=27700;POLYGON((0 0,1 0,0 1))"\n'; do
        is urn:ogc:def:crs:EPSG::27700 "$(table "$text" -f json | jq -r .crs.properties.name)"
    done
    refuses 1 'the SRID 2 differs' table 'geom\nSRID=1;POINT(1 2)\nSRID=2;POINT(1 2)\n'
}

@test "logical and missing values have their meaning, and keep their spelling" {
    printf '0,0,%s\n' TRUE True true FALSE False nan NULL '#N/A' '"NULL"' None | sed 1ix,y,m >in.csv
    ppconvert in.csv | same - in.csv
    for format in csv json; do
        for case in 'm==TRUE:TRUE True true' 'm==FALSE:FALSE False' 'm=="True":True'; do
            is "${case#*:}" "$(ppconvert in.csv -f $format | rthin "!is.na(m) & ${case%:*}" -f csv |
                sed '1d; s/.*,//' | paste -sd ' ')"
        done
    done
    is 'nan NULL #N/A' "$(rthin 'is.na(m)' in.csv | sed '1d; s/.*,//' | paste -sd ' ')"
    printf 'lambda,wet\n0,TRUE\n' | rpoispp --params - -w unit -s 1 | satisfies '.keys.wet == "TRUE"'
}

@test "--digits rounds neither counts nor identifiers" {
    printf 'sim,x,y,parent,d\n1234,1234,0.126,5678,1.26\n' >in.csv
    for format in csv json bin geojson; do
        is 1234,1200,0.13,5678,1.3 "$(ppconvert in.csv --digits 2 -f $format | ppconvert -f csv | sed 1d)"
    done
    runifpoint 123 -w unit -s 1 | ppinfo --digits 1 -f json | satisfies '.data[0][.columns | index("n")] == 123'
    is 1234 "$(ppimage 1234 -w unit --dim 1 --digits 1 -f asc | tail -1)"
}

@test "--digits leaves a window's vertices whole in a table" {
    is 'x,y,id 5012,41004,1 5019,41004,1 5012,41009.5,1' \
        "$(table 'POLYGON((5012 41004,5019 41004,5012 41009.5))' --digits 2)"
}

@test "grids go to GDAL with large pixels, and come back with a crs" {
    ppimage 3e9 -w unit --dim 2 -o large.asc
    gdal_translate -q -a_srs EPSG:27700 large.asc large.tif
    gdal_translate -q -of AAIGrid large.tif /vsistdout/ >back.asc
    grep -q PROJCS back.asc
    cat back.asc back.asc | ppconvert -f json | satisfies -s 'length == 2 and .[1].data[0][0] == 3e9'
}

@test "a table of pixels is an image or a mask where one is wanted, and otherwise points" {
    for format in csv asc; do ppimage 'x+3*y' -w disc:1 --dim 7 -o image.$format; done
    ppconvert image.csv -f asc | same - image.asc
    rpoispp '9*abs(v)' -D v=@image.csv -s 1 -f csv </dev/null |
        same - <(rpoispp '9*abs(v)' -D v=@image.asc -s 1 -f csv </dev/null)
    runifpoint 9 -q -w image.csv -s 1 -f csv | same - <(runifpoint 9 -w image.asc -s 1 -f csv)
    ppconvert image.csv -f json | satisfies '.type == "points" and (.data | length) == 49'
    ppimage 'x < 0.5' -w unit --dim 4 -o half.csv
    is 0.5 "$(rthinclumps 1 -q half.csv | area)"
    printf '%s\n' x,y 1,1 1,3 1,5 3,1 3,3 5,1 5,3 >mask.csv
    is 28 "$(rpoispp 0 -q -w mask.csv | area)"
    printf '%s\n' x,y,inside 1,1,TRUE 1,2,FALSE 2,1,TRUE 2,2,TRUE >mask.csv
    is 3 "$(rpoispp 0 -q -w mask.csv | area)"
    printf '%s\n' x,y,value,inside 1,1,5,TRUE 1,2,5,FALSE 2,1,NA,TRUE 2,2,5,TRUE >mask.csv
    is 2 "$(rpoispp 0 -q -w mask.csv | area)"
    printf '%s\n' x,y,elev 1,1,5 1,2,NA 2,1,5 2,2,5 3,1,4 3,2,4 >mask.csv
    is 5 "$(rpoispp 0 -q -w mask.csv | area)"
    printf '%s\n' x,y,value 0,0,1 1,0.3,1 2.5,1,1 >points.csv
    refuses 1 'not an image: its points are not the centres of a grid' rpoispp @points.csv -w unit
}

@test "slight flaws are mended with a note, and --repair says what it changed" {
    is 8 "$(area -q <<<'MULTIPOLYGON(((0 0,4 0,0 4)),((5 0,6 1,5 0)))')"
    loop='POLYGON((0 0,200 0,200 100,1 100,0 101,0 99.5,2 100.5,0 99))'
    area -q <<<"$loop" | satisfies '. - 20000 | fabs < 3'
    refuses 0 'where the rings added up to' ppinfo <<<"$loop"
    refuses 1 'crosses itself' ppinfo <<<'POLYGON((0 0,200 0,200 100,-2 100,-2 103,0 103))'
    touching='POLYGON((0 0,2 0,2 2,0 2),(2 2,5 2,5 5,2 5))'
    refuses 1 'a hole is misplaced' ppinfo <<<"$touching"
    refuses 0 'the area is 13, where the rings added up to -5' ppinfo --repair <<<"$touching"
    refuses 0 'at (1, 1) lies inside another' ppinfo <<<'MULTIPOLYGON(((0 0,9 0,0 9)),((1 1,2 1,1 2)))'
}

@test "tiles are picked out from other features, and TopoJSON is named" {
    point='{"type":"Point","coordinates":[7,7]}'
    echo "[$point,{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1,0],[0,1]]]},$point]" >mixed.json
    runifpoint 3 --per-tile mixed.json -s 1 2>notes | satisfies '[.data[] | .[0] + .[1] <= 1] == [true, true, true]'
    grep -q 'left out 2 features with no polygon' notes
    refuses 1 'this is TopoJSON' ppinfo <<<'{"type":"Topology","objects":{},"arcs":[]}'
}
