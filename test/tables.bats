load common

CLEAN=$'x,y,m\n0.5,0.25,a\n1.5,2.75,b'

# usage: table FORMAT [OPTION]...
# What printf makes of the format, read as a table and written as CSV.
table() {
    # shellcheck disable=SC2059 # the escapes are the point
    printf "$1" >in.csv
    ppconvert in.csv -f csv "${@:2}"
}

area() {
    ppinfo "$@" -f json | jq '.data[0][.columns | index("area")]'
}

@test "commas, semicolons, tabs, bars and aligned spaces all part cells" {
    is "$CLEAN" "$(table 'x;y;m\n0.5;0.25;a\n1.5;2.75;b\n')"
    is "$CLEAN" "$(table 'x\ty\tm\n0.5\t0.25\ta\n1.5\t2.75\tb\n')"
    is "$CLEAN" "$(table 'x | y | m\n0.5 | 0.25 | a\n1.5 | 2.75 | b\n')"
    is "$CLEAN" "$(table '   x     y   m\n 0.5  0.25 \t a  \n 1.5  2.75 \t "b"')"
    is "$CLEAN" "$(table 'x\ty\t\tm\n0.5\t\t0.25\ta\n1.5\t2.75\t\t\tb\n')"
    is "$CLEAN" "$(table '"x", "y", "m"\n"0.5", "0.25", "a"\n"1.5" ,2.75,\tb \n')"
    is $'x,y,"a, b; c"\n1,2,"d, e; f"' "$(table 'a, b; c\tx\ty\nd, e; f\t1\t2\n')"
}

@test "lines may end in any way, and quotes may hold line breaks" {
    is "$CLEAN" "$(table 'x,y,m\r\n0.5,0.25,a\r\n1.5,2.75,b\r\n')"
    is "$CLEAN" "$(table 'x,y,m\r0.5,0.25,a\r1.5,2.75,b\r')"
    is '["a\r\n\n# \"b\","]' "$(table 'x,y,m\n1,2,"a\r\n\n# ""b"","\n' -f json | jq -c '.data[0][2:]')"
    refuses 1 'in.csv:4: y is "lost", not a number' table 'x,y,m\r1,2,"a\rb"\r3,lost,c\r'
}

@test "decimal commas are read, in marks too" {
    is $'x,y,d\n0.5,1.234,1.70' "$(table 'x;y;d\n0,5;1,234;1,70\n')"
    is $'x,y,d\n0.5,1.234,1.70' "$(table 'x\ty\td\n0,5\t1,234\t1,70\n')"
    is $'x,y,d\n0.5,1.234,1.70' "$(table 'x,y,d\n"0,5","1,234","1,70"\n')"
    is $'x,y,d\n1,2,1.234' "$(table 'x;y;d\n1;2;1,234\n')"
    is $'x,y,d\n0.5,2,"1,70"' "$(table 'x,y,d\n0.5,2,"1,70"\n')"
    is $'x,y\n1.234,2.345' "$(table 'x;y\n1.234;2.345\n')"
}

@test "a mark for thousands is never taken for a decimal point" {
    refuses 1 'in.csv:2: x is "1,234", in which the comma may mark' table 'x,y\n"1,234",5\n'
    refuses 1 'in.csv:3: y is "1.234", in which the point may mark' table 'x;y\n0,5;1,5\n2,5;1.234\n'
    refuses 1 'x is "1.234,5", not a number' table 'x;y\n1.234,5;1\n'
    refuses 1 'a cell with a comma in it needs quotes' table 'x,y\n0,5,0,25\n'
    is '"1.234"' "$(table 'x;y;d\n0,5;1;1.234\n' -f json | jq '.data[0][2]')"
}

@test "UTF-16 and Windows-1252 become UTF-8, in every text format" {
    printf 'x,y,é\n1,2,“Épicéa” €\n' >clean.csv
    ppconvert clean.csv -f json | jq -c 'del(.history)' >clean.json
    for code in UTF-16 UTF-16LE UTF-16BE WINDOWS-1252; do
        iconv -f UTF-8 -t "$code" clean.csv | ppconvert -q | same - clean.csv
        iconv -f UTF-8 -t "$code" clean.json | ppconvert -q -f csv | same - clean.csv
    done
    is 0.5 "$(echo 'POLYGON((0 0,1 0,0 1))' | iconv -t UTF-16 | area)"
    is "$CLEAN" "$(table '\xef\xbb\xbfx,y,m\n0.5,0.25,a\n1.5,2.75,b\n')"
    is $'x,y,m\n1,2,🌲' "$(printf 'x,y,m\n1,2,🌲\n' | iconv -f UTF-8 -t UTF-16 | ppconvert)"
    refuses 0 'is not UTF-8, so it is read as Windows-1252' table 'x,y,m\n1,2,caf\xe9'
    refuses 1 'in.csv:2: the text is neither UTF-8 nor Windows-1252' table 'x,y,m\n1,2,\x81\n'
    refuses 1 'the UTF-16 text is damaged' table '\xff\xfex\0\0\xdcy\0'
}

@test "arguments that are not UTF-8 are written as UTF-8" {
    for format in json csv; do
        rmpoispp 50 --types $'caf\xe9' -w unit -s 1 -f $format | iconv -f UTF-8 -t UTF-8 >out
        grep -q café out
    done
}

@test "files for other programs are named for what they are" {
    echo "$CLEAN" | gzip >in.gz
    refuses 1 'pipe it through zcat' ppconvert in.gz
    refuses 1 'save the sheet as CSV' table 'PK\3\4\24\0'
    refuses 1 'this is a shapefile; ogr2ogr' table '\0\0\x27\n\0'
    refuses 1 'this is XML' table '<?xml version="1.0"?>\n<kml/>\n'
    refuses 1 'this is Markdown' table '\x60\x60\x60json\n{}\n'
    refuses 1 'there is a NUL byte' ppconvert /dev/zero
}

@test "titles, comments and blank rows are skipped" {
    is "$CLEAN" "$(table 'Plot 7,,\n,,\nx,y,m\n\n0.5,0.25,a\n , ,\n1.5,2.75,b\n,,\n')"
    is "$CLEAN" "$(table '# x,y\n#a "b\nx,y,m\n0.5,0.25,a\n# c,"d\n#1,2,e\n1.5,2.75,b\n')"
    is "$CLEAN" "$(table 'Trees, with x and y in m\nPlot 3 of 12\nx,y,m\n0.5,0.25,a\n1.5,2.75,b\n')"
    is "$CLEAN" "$(table 'The x y table\n[Data]\nx y m\n0.5 0.25 a\n1.5 2.75 b\n')"
    is "$CLEAN" "$(table '[Plot 7]\nsep=;\nx;y;m\n0.5;0.25;a\n1.5;2.75;b\n')"
    is "$CLEAN" "$(table '# from numpy\n# x y m\n0.5 0.25 a\n1.5 2.75 b\n')"
    refuses 0 'in.csv:1 looks like data, but is skipped' table '1,2\nx,y\n3,4\n'
}

@test "comments may come before the other text formats too" {
    is $'x,y\n1,2' "$(table '// exported\n{"x":[1],"y":[2]}\n')"
    is 0.5 "$(printf '# plot\nPOLYGON((0 0,1 0,0 1))' | area)"
    is 2 "$(printf '# dem\nncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5 6\n' | area)"
}

@test "data that starts with # is not lost as a comment" {
    is $'x,y,tag\n1,2,#12' "$(table 'tag,x,y\n#12,1,2\n# a, b, c\n')"
    refuses 1 'in.csv:3: x is "#REF!", not a number' table 'x,y\n1,2\n#REF!,3\n'
}

@test "a table needs no header" {
    is $'x,y\n0.5,0.25\n1.5,2.75' "$(table '0.5,0.25\n1.5,2.75\n')"
    is $'x,y\n0.5,0.25\n1.5,2.75' "$(table 'Plot 3 of 12\n0,5 0,25\n1,5 2,75\n')"
    is $'x,y,V1\n0.5,0.25,a\n1.5,2.75,b' "$(table 'a;0,5;0,25\nb;1,5;2,75\n' -q)"
    is $'x,y,z\n0.5,0.25,1' "$(table '0.5 0.25 1\n' -q -w 0,1,0,1,0,1)"
    refuses 0 'x and y are taken from columns 1 and 2' table '0.5,0.25,7\n'
    refuses 0 'it lacks y, on line 1' table '1,NA\n2,3\n4,5\n'
    refuses 0 'it lacks x, on line 1' table 'NA 1\n2 3\n4 5\n'
    refuses 1 'the first column may number the rows' table '1,0.5,0.25\n2,1.5,2.75\n'
    is $'x,y,V1\n0.5,0.25,1' "$(table '1,0.5,0.25\n' --x-col V2 --y-col V3)"
}

@test "row names are dropped, and other nameless columns are kept if they hold anything" {
    is "$CLEAN" "$(table '"","x","y","m"\n"1",0.5,0.25,"a"\n"2",1.5,2.75,"b"\n')"
    is "$CLEAN" "$(table '"x" "y" "m"\n"1" 0.5 0.25 "a"\n"2" 1.5 2.75 "b"\n')"
    is "$CLEAN" "$(table '     x    y m\n17 0.5 0.25 a\n4  1.5 2.75 b\n')"
    is "$CLEAN" "$(table 'x,y,m,,\n0.5,0.25,a,,\n1.5,2.75,b\n')"
    is "$CLEAN" "$(table 'x,y,m\n0.5,0.25,a,\n1.5,2.75,b,\n')"
    is $'x,y,V3\n1,2,a' "$(table 'x,y,\n1,2,a\n')"
    refuses 1 'in.csv:2: the row has 3 cells, but the header has 2' table 'x,y\n1,2,3\n4,5,6\n'
    refuses 1 'column 3 holds "a", but has no name' table "x,y,\n$(seq -f '%g,0,' 400)\n1,2,a\n"
}

@test "coordinates go by their usual names, in any case or order" {
    for header in Y,X LAT,Lon latitude,LONGITUDE Northing,Easting 'y (m),x (m)' UTM_N,UTM_E y_m,x_m; do
        is $'x,y\n2,1' "$(table "$header\n1,2\n")"
    done
    is $'x,y,X,lon,lat\n2,3,1,4,5' "$(table 'X,x,y,lon,lat\n1,2,3,4,5\n')"
    is $'x,y,x.1,y.1\n3,4,1,2' "$(table 'x,y,lon,lat\n1,2,3,4\n' --x-col lon --y-col lat)"
    is $'x0,y0,x1,y1\n1,2,3,4' "$(table 'X1;Y1;X2;Y2\n1;2;3;4\n')"
    is '"segments"' "$(table 'x0,y0,x1,y1,x,y\n1,2,3,4,2,3\n' -f json | jq .type)"
    refuses 1 'could be lon and lat, or east and north' table 'lon,lat,east,north\n1,2,3,4\n'
    refuses 1 'in.csv:2: there is no column "x" among u, v; name' table 'Plot\nu;v\n1;2\n'
    refuses 1 'there are two columns named "x"' table 'x,y,x\n1,2,3\n'
}

@test "numbers among the marks keep their spelling" {
    printf '0,0,%s\n' 007 1.70 1.7 100 1e2 +1 .5 5. -0 0.0 0.0001 0.00001 -12.5 9007199254740993 |
        sed 1ix,y,m >in.csv
    ppconvert in.csv -f bin | ppconvert -f csv | same - in.csv
}

@test "a mark may be missing, but a cell may not" {
    is '[null,null,"NA",""]' "$(table 'x,y,m\n1,1,NA\n1,1,\n1,1,"NA"\n1,1,""\n' -f json | jq -c '[.data[][2]]')"
    refuses 1 'in.csv:2: the row has 2 cells, but the header has 3' table 'x,y,m\n1,2\n3,4,a\n'
}

@test "tables joined by cat are read, and do not merge silently" {
    for k in 1 2; do rpoispp 9 -w unit -s 1 --first $k -f csv >$k.csv; done
    cat 1.csv 2.csv | ppconvert | same - <(rpoispp 9 -w unit -s 1 -N 2 -f csv)
    refuses 1 'sim 1 comes twice' rthin 1 -s 1 <(cat 1.csv 1.csv)
    refuses 0 'in.csv:3: the header comes again' table 'x,y\n1,2\nx,y\n3,4\n'
}

@test "formulas are guarded, in cells and names, and numbers are not" {
    echo '{"x":[0,0,0,0,0,0,0,0],"y":[0,0,0,0,0,0,0,0],
           "=n":["=1+1","@a","-a,b","\u0027=1","\u0027tis","-","+5","-1e3"]}' >in.json
    is "'=n '=1+1 '@a \"'-a,b\" ''=1 'tis - +5 -1e3" \
        "$(ppconvert in.json -f csv | cut -d , -f 3- | paste -sd ' ')"
    is "=n =1+1 @a -a,b '=1 'tis - +5 -1e3" \
        "$(ppconvert in.json -f tsv --no-guard | cut -f 3 | paste -sd ' ')"
    is '"=a"' "$(table "x,y,m\n1,2,'=a\n" -f json | jq '.data[0][2]')"
    is "\"'=a\"" "$(table "x,y,m\n1,2,'=a\n" -f json --no-guard | jq '.data[0][2]')"
}

@test "a mark named sim stays apart from the replicate's number" {
    echo '{"pointsim":1,"type":"points","columns":["x","y","sim"],"data":[[0,0,2],[0,0,1]]}' >in.json
    is '[null,["x","y","sim"],2]' \
        "$(ppconvert in.json -f csv | ppconvert -f json | jq -c '[.sim, .columns, (.data | length)]')"
    is "sim,x,y,'sim" "$(rthin 1 in.json -s 1 -N 1 -f csv | sed -n 1p)"
    refuses 1 'if the column is a mark' table 'x,y,sim\n1,2,0.8\n'
}

@test "any text and numbers survive CSV and TSV, however the bytes arrive" {
    unit tables
}

@test "R and pandas read our CSV as it is, and we read theirs" {
    table 'x,y,m,n\n0.1,1e-7,"a, ""b""\nc",1\n0.30000000000000004,-2,é,NA\n' >ours.csv
    LC_ALL=C.UTF-8 Rscript --default-packages=utils -e '
        d <- read.csv("ours.csv")
        stopifnot(identical(d, data.frame(x = c(0.1, 0.1 + 0.2), y = c(1e-7, -2),
                                          m = c("a, \"b\"\nc", "\u00e9"), n = c(1L, NA))))
        d <- data.frame(x = c(0.5, 1.5), y = c(0.25, 2.75), m = c("a", "b"))
        write.csv(d, "1.theirs"); write.csv2(d, "2.theirs"); write.table(d, "3.theirs")
        write.table(d, "4.theirs", sep = "\t", quote = FALSE); capture.output(d, file = "5.theirs")'
    /usr/bin/python3 -c 'if True:
        import pandas
        d = pandas.read_csv("ours.csv", float_precision="round_trip")
        assert list(d.x) == [0.1, 0.1 + 0.2] and list(d.y) == [1e-7, -2], d
        assert list(d.m) == ["a, \"b\"\nc", "\u00e9"] and list(d.n.isna()) == [False, True], d
        d = pandas.DataFrame({"x": [0.5, 1.5], "y": [0.25, 2.75], "m": ["a", "b"]})
        d.to_csv("6.theirs"); d.to_string("7.theirs")
        d.to_csv("8.theirs", sep=";", decimal=",", encoding="utf-16", quoting=1)'
    for k in 1 2 3 4 5 6 7 8; do
        is "$CLEAN" "$(ppconvert $k.theirs -f csv)"
    done
}

@test "a table of vertices is a window, whose rings are told apart by a column or by closing" {
    for rings in 'X;Y;ID\n0;0;a\n4;0;a\n4;4;a\n0;4;a\n1;1;b\n2;1;b\n1;2;b' \
        '0 0 1\n4 0 1\n4 4 1\n0 4 1\n1 1 2\n2 1 2\n1 2 2' \
        'X,Y,L1,L2\n0,0,1,1\n4,0,1,1\n4,4,1,1\n0,4,1,1\n1,1,2,1\n2,1,2,1\n1,2,2,1' \
        'x,y\n0,0\n4,0\n4,4\n0,4\n0,0\n1,1\n2,1\n1,2\n1,1'; do
        printf '%b' "$rings" >rings.txt
        is 15.5 "$(rpoispp 0 -w rings.txt -q | area)"
    done
    printf 'id,x,y\n1,0,0\n2,4,0\n3,0,4\n' >corners.csv
    is 8 "$(printf 'e,n\n1,1\n' | area -w corners.csv --x-col e --y-col n)"
}

@test "a table of points is not a window" {
    for n in 1 12 1e5; do
        runifpoint $n -w unit -s 1 -o points.csv
        refuses 1 'use --like or -w bbox' rpoispp 1 points.csv
    done
}

@test "a column of WKT makes tiles, or their union" {
    printf 'n,x,y,wkt\na,0,0,"POLYGON ((0 0,2 0,2 1,0 1,0 0))"\nb,0,0,"POLYGON ((1 0,3 0,3 1,1 1))"\n' >in.csv
    is '["tessellation",2]' "$(ppconvert in.csv -f json | jq -c '[.type, (.data | length)]')"
    is 3 "$(rpoispp 0 -w in.csv | area)"
    is WKT,geometry,WKT "$(table 'WKT,geometry,WKT\n"POLYGON((0 0,1 0,0 1))",a,b\n' -f json |
        ppconvert -f csv | sed -n 1p)"
    refuses 1 'in.csv: row 1: bad WKT: expected a number' table 'WKT\n"POLYGON ((0 0,a))"\n'
}

@test "WKT and the other ways to spell a window" {
    for spec in 'polygon z ((0 0 1, 4 0 1, 0 4 1, 0 0 1))' 'SRID=27700;MULTIPOLYGON(((0 0,4 0,0 4)),EMPTY)' \
        'GEOMETRYCOLLECTION(POLYGON((0 0,2 0,2 2,0 2)),POLYGON((5 0,7 0,7 2,5 2)))' '0, 4, -1, 1'; do
        is 8 "$(rpoispp 0 -w "$spec" | area)"
    done
    refuses 1 'expected a comma or ) before "1))"' rpoispp 1 -w 'POLYGON((0 0,1 0 0 1))'
    refuses 1 'nested more than 50 deep' rpoispp 1 -w "$(printf 'GEOMETRYCOLLECTION(%.0s' {1..60})"
    refuses 2 'expected disc:R or disc:R,X,Y' rpoispp 1 -w disc:1,2
    refuses 1 'a window is a file, unit,' rpoispp 1 -w circle
}

@test "ESRI grids are read in all their forms, with the top row north" {
    for grid in 'ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n1.5 -9\n3 4\n' \
        'NROWS 2\r\nNCOLS 2\r\nXLLCENTER 0.5\r\nYLLCENTER 0.5\r\nDX 1\r\nDY 1\r\n1.5 NaN 3 4' \
        'xllcentre\t0,5\nyllcentre 0,5\nncols 2\nnrows 2\ncellsize 1\nnodata_value nan\n1,5 -nan\n3 4\n' \
        'ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -3.40282e+38\n1.5 -3.4028235e38 3 4'; do
        is '0.5,1.5,1.5 0.5,0.5,3 1.5,0.5,4' "$(table "$grid" | sed '1d; /NA/d' | paste -sd ' ')"
    done
    head='ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\n'
    refuses 1 'in.csv:6: a pixel is "x", not a number' table "${head}cellsize 1\n1 x\n"
    refuses 1 'there are more than 2 x 1 pixels' table "${head}cellsize 1\n1 2 3\n"
    refuses 1 'the header needs' table "${head}1 2\n"
    refuses 1 'the header gives nrows twice' table "${head}nrows 2\n1 2\n"
    refuses 1 'both a corner and a centre' table "${head}xllcenter 0\ncellsize 1\n1 2\n"
}

@test "points and segments outside the window are counted, or dropped" {
    points='x,y\n0,0\n2,0.5\n1,0.5\n0,-1\n' segments='x0,y0,x1,y1\n0,0,1,1\n0.5,0,2,0\n'
    refuses 1 '2 points are outside the window, the first at (2, 0.5)' rthin 1 -s 1 -w unit <(printf %b "$points")
    refuses 1 '1 segment is outside the window, from (0.5, 0)' rthin 1 -s 1 -w unit <(printf %b "$segments")
    is $'x,y\n0,0\n1,0.5' "$(table "$points" -w unit --outside drop -q)"
    is $'x0,y0,x1,y1\n0,0,1,1' "$(printf %b "$segments" | rthin 1 -w unit --outside drop -q)"
    runifpoint 2e4 -w square:2 -s 1 -o many.csv
    refuses 1 "$(awk -F , 'NR > 1 && ($1 > 1 || $2 > 1)' many.csv | wc -l) points are" rthin 1 -s 1 -w unit many.csv
}

@test "a NUL above the header is refused, as what follows it is not decoded" {
    printf 'a\0title\nx,y,\xc3\xa9,\xe9\n1,2,3,4\n' >nul.csv
    refuses 1 'nul.csv:1: there is a NUL byte' ppconvert nul.csv
}
