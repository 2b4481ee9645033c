# Large text is parsed on several threads, which must change nothing.
load common

# usage: agree FILE
# One thread on a pipe takes the rows in turn. Five threads, and a file, must give the same output
# and messages.
agree() {
    dd if="$1" bs=1M status=none | rthin 0.5 -s 1 -j1 >one 2>said
    dd if="$1" bs=1M status=none | rthin 0.5 -s 1 -j5 2>said5 | same - one
    cmp said said5
    rthin 0.5 -s 1 -j5 <"$1" 2>said5 | same - one
    cmp said said5
}

# Oddities come singly, far enough apart for threads to start between them. The quoted cell is
# longer than a thread's share, and its lines look like rows.
odd_table() {
    awk 'BEGIN {
        print "sim,x,y,note"
        for (i = 1; i <= 300000; i++) {
            sim = i <= 200000 ? 1 : 2
            if (i == 70000) print "# a comment"
            if (i == 100000) print "1,NA,0.5,lost"
            if (i == 130000) {
                printf "1,0.5,0.5,\""
                for (k = 0; k < 20000; k++) print "1,0.25,0.25,inner"
                print "\""
            }
            note = i % 3 ? "chêne " i : "\"a \"\"" i "\"\", b\""
            printf "%d,%d.5,%d.25,%s\n", sim, i, i % 977, note
        }
    }'
}

odd_record() {
    awk 'BEGIN {
        printf "{\"type\":\"points\",\"columns\":[\"x\",\"y\",\"note\"],\"data\":[[0,0,null]"
        for (i = 1; i <= 200000; i++) {
            if (i == 70000) printf ",\n[null,1,\"lost\"]"
            if (i == 100000) printf ",[1,1,\"a\\nb\"]"
            if (i == 130000) printf ",\n [1, 1, [[2,2,2],[3,3,3]]]"
            printf ",[%d.5,%d.25,\"%s\"]", i, i % 977, i % 2 ? "tree " i : "],[1,2,3],[4,5,6],["
        }
        print "]}"
    }'
}

@test "threads agree on a large table with oddities" {
    odd_table >in.csv
    ppconvert -j5 in.csv -q | same - <(grep -v -e '^#' -e lost in.csv)
    echo 'Total,,,300000' >>in.csv
    agree in.csv
    grep -q 'it lacks x, on line 100002' said
    LC_ALL=C sed 's/$/\r/; 270001s/ch/\xe9/' in.csv >windows.csv
    agree windows.csv
    grep -q Windows-1252 said
}

@test "threads agree on large JSON records with oddities" {
    { odd_record && odd_record; } >in.json
    agree in.json
    grep -q 'it lacks x, on line 5' said
    is $'200003\n200003' "$(ppconvert -j5 in.json -q | jq '.data | length')"
}

@test "threads agree on the line of a bad row" {
    odd_table | sed '290000s/\.5,/.5?,/' >in.csv
    { echo && odd_record; } | sed 's/\[180000\.5,/[true,/' >in.json
    for threads in 1 5; do
        refuses 1 'in.csv:290000: x is "' rthin 0.5 -s 1 -q -j$threads in.csv
        refuses 1 'in.json:4: x is true, not a number' rthin 0.5 -s 1 -q -j$threads in.json
    done
}
