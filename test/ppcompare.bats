load common

# test/law/envelope.py, which ppenvelope's suite runs, has the level and the power.

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    printf '%s\n' group,r a,0.01 b,0.05 | rhardcore 150 --params - -N 6 -w unit -s 1 -o cells.json
    ppstat L --rmax 0.1 cells.json -o curves.csv
}

CELLS=$BATS_FILE_TMPDIR/cells.json
CURVES=$BATS_FILE_TMPDIR/curves.csv

@test "the result says which group differs, and where" {
    ppcompare group "$CURVES" -N 199 -s 1 | satisfies '.p <= 0.02 and .test == "permutation" and
        .sizes == [6, 6] and .panels == ["group"] and (.below | any(.[0] < 0.04 and .[1] > 0.04 and .[2] == "b"))'
}

@test "the result does not depend on the threads or the input's format" {
    ppcompare group "$CURVES" -N 99 -s 1 -j1 -f csv >one
    ppstat L --rmax 0.1 "$CELLS" -f json | ppcompare group -N 99 -s 1 -j4 -f csv | same - one
    is r,L,mean,lower,upper,pointwise_lower,pointwise_upper,outside,p,level,group "$(head -1 one)"
    ppcompare r "$CURVES" -N 99 -s 1 | satisfies '.panels == ["key_r"] and .data[-1][-1] == 0.05'
}

@test "the groups' key may be named as a column of the result" {
    ppcompare group "$CURVES" -N 99 -s 1 -f csv | sed 1s/group/key_level/ >wanted
    sed 1s/group/level/ "$CURVES" | ppcompare level -N 99 -s 1 -f csv | same - wanted
}

@test "groups that are too small get a warning" {
    printf '%s\n' sim,g,r,v 1,a,0,1 2,a,0,2 3,a,0,3 4,b,0,7 5,b,0,8 6,b,0,9 | ppcompare g -s 1 2>notes |
        satisfies '.p > 0.035 and .p < 0.125' # the deal is 1 of 20, and its mirror may tie
    grep 'too small' notes
}

@test "ppcompare refuses what it cannot compare" {
    refuses 1 'no key or column "dose"' ppcompare dose "$CURVES"
    refuses 1 'ppstat makes curves' ppcompare group "$CELLS"
    refuses 1 'give ppstat one --rmax' ppcompare group <(ppstat G "$CELLS")
    refuses 1 'nothing to compare' ppcompare group <(grep -v ,b, "$CURVES")
    refuses 1 'one u is in two groups' ppcompare g --unit u <(printf '%s\n' g,u,r,v a,1,0,1 b,1,0,2)
    refuses 1 "a curve's g is missing" ppcompare g <(printf '%s\n' g,r,v a,0,1 NA,0,2)
}
