load common

# usage: finds STEPS ROW...
finds() {
    printf '%s\n' x,y "${@:2}" >in.csv
    is "runround: the coordinates suggest --step $1" "$(runround in.csv -s 1 2>&1 >/dev/null)"
}

@test "the laws of diffusion and unrounding hold" {
    law diffuse
}

@test "rdiffuse and runround are reproducible" {
    runifpoint 5000 -w disc:1 -s 9 -f bin >in.bin
    reproducible rdiffuse 0.05 --steps 4 in.bin
    reproducible rdiffuse '1 + x' --steps 4 in.bin
    reproducible runround --step 0.1 in.bin
    printf 'x,y\n0.5,0.5\n' >in.csv
    pinned 2470461034 rdiffuse 0.5 -w disc:1 -N 9 in.csv
    pinned 3358528944 runround --step 1 -w disc:1 -N 9 in.csv
}

@test "rdiffuse reads columns, keeps marks, and takes any sigma" {
    printf '%s\n' x,y,s,tag 0.5,0.5,0,007 0.5,0.5,1e300,b >in.csv
    rdiffuse s -w disc:1 -s 1 in.csv >out.csv
    is 0.5,0.5,0,007 "$(grep ^0.5,0.5, out.csv)"
    is 1e300,b "$(rthin 1 -w disc:1 -s 1 out.csv | sed 1,2d | cut -d , -f 3-)"
    refuses 2 'sigma is -1, but must be finite and not negative' rdiffuse --sigma -1 -w unit in.csv
    refuses 1 'sigma is' rdiffuse 'ifelse(x > 0.51, -1, 1)' -w unit -s 1 in.csv
    refuses 2 'has no window' rdiffuse 1 in.csv
    rpoisline 5 -w unit | refuses 1 'not points' rdiffuse 1
}

@test "runround finds the step" {
    finds 0.1,0.1 0.3,1.7
    finds 0.01,0.01 500000.31,7000000.1 500000.77,7000000.3
    finds 0.25,0.25 0.25,1 1.5,2.75 3,0.5
    finds 50,50 125,25 175,325 425,75
    finds 20,3 0,0 20,3 60,9 100,12 140,21 180,33 220,39
    finds 0.3333333333,1 0,1 0.3333333333333333,2 1.6666666666666667,4
    runifpoint 2 -w unit -s 1 | refuses 1 'x does not seem to be rounded; give --step' runround
    rpoispp 0 -w unit | runround | satisfies '.data == []'
}

@test "runround brings in the points that rounding took outside" {
    printf '%s\n' x,y,tag 1,1,007 2,1,b >in.csv
    runround --step 1,0 -w square:1.6 -f json in.csv | satisfies '.data[1] | .[0] >= 1.5 and .[0] <= 1.6 and .[1] == 1'
    is 007 "$(runround --step 1 -w square:1.6 --outside drop -q in.csv | sed 1d | cut -d , -f 3)"
    refuses 1 'row 2: the window and the cell about (2, 1)' runround --step 1 -w square:1.4 -s 1 in.csv
    refuses 1 'do not overlap' runround --step 1 -w disc:1.55 -s 1 in.csv
    refuses 2 'one for each of the 2 axes' runround --step 1,2,3 in.csv
}
