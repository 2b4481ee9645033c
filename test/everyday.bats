load common

lines() {
    paste -sd ' '
}

@test "ppmark adds and replaces columns, in order" {
    printf 'x,y,h\n0,0,1.50\n3,4,2\n3,5,NA\n' >in.csv
    is 'x,y,h,d,type 0,0,3,5,far 3,4,4,1,near 3,5,NA,1,near' \
        "$(ppmark h=2*h d=nndist 'type = ifelse(d > 2, "far", "near")' in.csv 2>notes | lines)"
    [ ! -s notes ]
    is 'x0,y0,x1,y1,m 0,0,2,4,3' "$(ppmark m=x+y <<<$'x0,y0,x1,y1\n0,0,2,4' | lines)"
    refuses 2 'x is a coordinate' ppmark x=1 in.csv
    refuses 2 '"absent.csv" is neither NAME=EXPR nor a file' ppmark a=1 absent.csv </dev/null
}

@test "ppmark reads images, and gives NA off them" {
    printf 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5 7\n' >v.asc
    is 'x,y,a,b 1.5,0.5,7,8 3,3,NA,NA' \
        "$(ppmark a=@v.asc b=v+1 -D v=@v.asc <<<$'x,y\n1.5,0.5\n3,3' 2>notes | lines)"
    grep -q 'a is NA in some rows' notes
}

@test "ppmark's draws and distances are the same across blocks and threads" {
    rpoispp 1e4 -w unit -s 1 >in
    reproducible ppmark 'u=runif()' d=nndist in
    ppmark 'u=runif()' d=nndist -s 2 -f csv in | /usr/bin/python3 -c '
import sys, numpy as np, scipy.spatial, scipy.stats
a = np.loadtxt(sys.stdin, delimiter=",", skiprows=1)
assert np.allclose(a[:, 3], scipy.spatial.cKDTree(a[:, :2]).query(a[:, :2], 2)[0][:, 1], rtol=1e-12)
assert scipy.stats.kstest(a[:, 2], "uniform").pvalue > 1e-3 > scipy.stats.kstest(a[:, 2] * 1.04, "uniform").pvalue'
}

@test "ppcount gives a shared edge to the tile below, or to the left, as spatstat does" {
    ppwindow square:2 --quadrats 2 >grid
    count() {
        printf 'x,y\n%s\n' "$1" | ppcount grid | grep ',1,1$' | cut -d, -f1,2
    }
    is '2,1 2,1 2,1 1,1 2,2 1,2 2,1' "$(for p in 1,1 .5,1 1,.5 1,2 2,1 2,2 0,0; do count $p; done | lines)"
    printf 'WKT,n\n"POLYGON((0 0,1 0,1 1,0 0))",low\n"POLYGON((0 0,1 1,0 1,0 0))",high\n' >halves.csv
    is 'n_,n,area low,1,0.5 high,0,0.5' "$(ppcount halves.csv <<<$'x,y\n.3,.3\n5,5' 2>notes | lines)"
    grep -q '1 point is in no tile' notes
    rpoispp 50 -w square:2 -s 1 -N 2 >points
    is "$(jq '.data | length' points)" "$(ppcount grid points -f json | jq '[.data[][3]] | add')"
    refuses 1 'not tessellation' ppcount points points
}

@test "ppmerge pairs replicates, and a lone pattern joins them all" {
    rpoispp 30 -w unit -N 3 -s 1 >a
    rthomas 5 .1 4 -w unit -N 3 --first 4 -s 2 >b
    printf 'x,y,type\n.5,.5,well\n' >well.csv
    is "$(jq -cn --slurpfile a a --slurpfile b b 'range(3) | $a[.].data + $b[.].data')" "$(ppmerge a <b | jq -c .data)"
    is '[0.5,0.5,"w","well"] [0.5,0.5,"w","well"] [0.5,0.5,"w","well"]' \
        "$(ppmerge well.csv a --types w,a | jq -c '.data[0]' | lines)"
    ppmerge well.csv a --types w,a | satisfies '.columns == ["x", "y", "type", "type_"] and .data[1][2:] == ["a", null]'
    refuses 1 'has no pattern to go with replicate 3 of a' ppmerge a <(sed 2q b)
    refuses 2 '--types has 1 name, for 2 files' ppmerge a b --types a
}

@test "ppmerge unites windows, and matches tables by number or by keys" {
    runifpoint 2 -w 0,2,0,1 -s 1 >wide
    runifpoint 3 -w 0,1,0,2 -s 2 >tall
    is 5,3 "$(ppmerge wide tall | ppinfo | sed 1d | cut -d, -f3,4)"
    refuses 1 'outside that of the others' ppmerge wide <<<$'x,y\n9,9'
    printf 'sim,x,y\n1,1,1\n3,3,3\n' >odd.csv
    printf 'sim,x,y\n2,2,2\n3,4,4\n' >late.csv
    is 'sim,x,y 1,1,1 2,2,2 3,3,3 3,4,4' "$(ppmerge odd.csv late.csv -f csv | lines)"
    printf 'g,x,y\na,1,1\nb,2,2\n' >one.csv
    printf 'g,x,y\nc,5,5\nb,3,3\n' >two.csv
    is 'sim,g,x,y 1,a,1,1 2,b,2,2 2,b,3,3 3,c,5,5' "$(ppmerge one.csv two.csv --by g -f csv | lines)"
}

@test "nndist is measured in space too" {
    is '3 3 7.348' "$(printf '%s\n' x,y,z 0,0,0 1,2,2 0,0,9 | ppmark d=nndist -w 0,9,0,9,0,9 --digits 4 | tail -n +2 | cut -d, -f4 | xargs)"
}
