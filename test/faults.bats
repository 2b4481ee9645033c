load common

# The folder must hold just these files, hidden ones included.
holds() {
    is "[$*]" "[$(find . -mindepth 1 -printf '%P\n' | sort | paste -sd ' ')]"
}

# usage: limited OPTION VALUE COMMAND...
limited() {
    (ulimit "$1" "$2" && exec "${@:3}")
}

# usage: repeat COUNT CHARACTER
repeat() {
    head -c "$1" /dev/zero | tr '\0' "$2"
}

@test "a cut-off input fails in every format, and leaves the old output" {
    echo old >out
    for format in json geojson bin; do
        rpoispp 50 -w unit -s 1 -f $format >whole
        for size in 30 900 -3; do
            head -c $size whole >in
            refuses 1 'cut off' rthin 1 -s 1 in -o out
        done
    done
    ppimage x -w unit --dim 4 -f asc >whole
    for text in "$(head -n -1 whole)" 'POLYGON((0 0,1 0,0' $'x,y,m\n1,2,a\n3,4' $'x,y,m\n1,2,"a\nb'; do
        printf %s "$text" >in
        refuses 1 'cut off' ppconvert -q in -o out
    done
    printf 'x,y\n1,2\n' | iconv -t UTF-16 | head -c -1 >in
    refuses 1 'the UTF-16 text is cut off' ppconvert in -o out
    is old "$(cat out)"
    holds in out whole
}

@test "a full disk is an error that leaves nothing" {
    refuses 1 'cannot write /dev/full: No space left' rpoispp 10 -w unit -o /dev/full
    refuses 1 'cannot write standard output: No space left' sh -c 'rpoispp 10 -w unit >/dev/full'
    refuses 1 'cannot write out: File too large' limited -f 8 rpoispp 1e4 -w unit -o out
    holds
}

@test "a closed pipe ends a tool quietly, even if its parent ignores the signal" {
    run bash -c 'trap "" PIPE; rpoispp 1e8 -w unit | head -c 1; echo " ${PIPESTATUS[0]}"'
    is '{ 141' "$output"
    run bash -c 'rthomas 1e6 1e-4 99 -w unit --save-parents parents | head -c 1'
    is '{' "$output"
    holds
}

@test "a signal ends a tool with its own status, and leaves the old output and nothing else" {
    mkfifo in
    echo old >out
    for signal in HUP INT TERM KILL; do
        env --default-signal rthin 1 -s 1 in -o out &
        exec {feed}>in
        rpoispp 1e5 -w unit -s 2 -f csv >&"$feed"
        kill -s $signal $!
        status=0
        wait $! || status=$?
        exec {feed}>&-
        is $((128 + $(kill -l $signal))) $status
        is old "$(cat out)"
        [ $signal = KILL ] && ! /usr/bin/python3 -Sc 'import os; os.open(".", os.O_TMPFILE | 1)' ||
            holds in out
    done
}

@test "-o may name the input, and keeps its permissions" {
    rpoispp 1e4 -w unit -s 1 -o points.csv
    chmod 640 points.csv
    rthin 0.5 -s 2 points.csv | cksum >expected
    rthin 0.5 -s 2 points.csv -o points.csv
    is "$(cat expected) 640" "$(cksum <points.csv) $(stat -c %a points.csv)"
    holds expected points.csv
}

@test "-o writes through devices, FIFOs and symbolic links, and leaves them what they are" {
    rpoispp 9 -w unit -s 1 >expected
    mkfifo fifo
    mkdir folder
    ln -s ../made folder/dangling
    ln -s folder/dangling chain
    ln -s /dev/stdout stream
    rpoispp 9 -w unit -s 1 -o fifo &
    same fifo expected
    wait $!
    for _ in new old; do rpoispp 9 -w unit -s 1 -o chain && same made expected; done
    { echo first && rpoispp 9 -w unit -s 1 -o stream; } >made
    sed 1d made | same - expected
    rpoispp 9 -w unit -o /dev/null
    [[ -p fifo && -L chain && -L folder/dangling && -L stream && -c /dev/null ]]
    holds chain expected fifo folder folder/dangling made stream
}

@test "an output that cannot be made is refused" {
    ln -s loop loop
    refuses 1 'cannot write no/out: No such file' rpoispp 1 -w unit -o no/out
    refuses 1 'cannot write .: Is a directory' rpoispp 1 -w unit -o .
    refuses 1 'cannot write loop: Too many levels' rpoispp 1 -w unit -o loop
    holds loop
}

@test "with standard error closed, notes do not land in the output" {
    rpoispp 0 -w unit -o out.csv 2>&-
    is x,y "$(cat out.csv)"
}

@test "a table may have 16384 columns, and a cell of megabytes" {
    { echo "x,y,$(seq -s , -f m%g 16382)" && seq -s , 16384 && seq -s , 16384; } >wide.csv
    ppconvert wide.csv | same - wide.csv
    { printf 'x,y,m\n1,2,"' && repeat 3M , && echo '"'; } >long.csv
    ppconvert long.csv | same - long.csv
    refuses 1 'over the limit of 16384 columns' ppconvert <(sed s/$/,more/ wide.csv)
}

@test "an endless row is refused" {
    unless_sanitized
    refuses 1 ':3: the row is over the limit of 64 MiB; is a quote left open?' \
        ppconvert <(printf 'x,y,m\n1,2,a\n3,4,"' && yes 5,6,b || true)
}

@test "a grid's header cannot claim memory" {
    unless_sanitized
    grid() {
        printf 'ncols %s\nnrows %s\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n' "$1" "$1" >in.asc
        limited -v 100000 ppconvert in.asc
    }
    refuses 1 'the header promises 30000 x 30000 pixels' grid 30000
    refuses 1 'over the limit of 1073741824 pixels' grid 1e9
}

@test "running out of memory is a clear error that leaves nothing" {
    unless_sanitized
    refuses 1 'out of memory' limited -v 30000 rthin 1 -s 1 -j 1 -w bbox -o out <(echo x,y,m && yes 1,2,a || true)
    refuses 1 'out of memory' limited -v 30000 rthin 1 -s 1 -j 1 -o out <(echo x,y && repeat 50M 1 || true)
    holds
}
