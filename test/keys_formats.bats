# Keys and repeated windows in the formats, and tables of settings.
load common

# usage: settings TEXT
# The table as it is read, on one line.
settings() {
    printf '%b' "$1" | unit plain_table | paste -sd ' '
}

# usage: record MEMBERS
record() {
    printf '{%s,"columns":["x","y"],"data":[[0.5,0.5]]}\n' "$1"
}

@test "keys, windows written once and polygons kept apart go through the formats" {
    unit formats
}

@test "bad keys, and a window that is the same as none, are refused by line" {
    record '"keys":[1]' | refuses 1 'input:1: "keys" must be an object' ppconvert
    record '"keys":{"a":1,"a":2}' | refuses 1 'the key "a" comes twice' ppconvert
    record '"window":"same"' | refuses 1 'input:1: the window is "same", but no record' ppconvert
    { rpoispp 1 -w unit -s 1 -f json && record '"window":null' && record '"window":"same"'; } >in
    refuses 1 'in:3: the window is "same", but the record before has none' ppconvert in
}

@test "one note comes when repeats of a window pass 100 MB" {
    rpoispp 0 -w "$DATA/norway.geojson" --geographic -s 1 -f json >one
    few=$((90000000 / $(wc -c <one)))
    rpoispp 0 -w one --geographic -s 1 -N "$few" -f json 2>notes >/dev/null
    run ! grep window-once notes
    rpoispp 0 -w one --geographic -s 1 -N $((2 * few)) -f json 2>notes >/dev/null
    is 1 "$(grep -c window-once notes)"
}

@test "a table of settings may have any delimiter, or one column" {
    for text in 'a,b\n1,2\n' 'a\tb\r\n1\t2' ' a  b \r1 2\r' '\xef\xbb\xbfa; b\n1 ;2\n'; do
        is 'a|b 2|1|2' "$(settings "$text")"
    done
    is 'a|b 2|1|2' "$(printf 'a,b\n1,2\n' | iconv -t UTF-16 | unit plain_table | paste -sd ' ')"
    is 'a 2|100 * x 3|*' "$(settings 'a\n100 * x\n""\n')"
    is 'a|b' "$(settings 'a,b')"
    is 'a|b 3|0.5|1,5* 4|-2.5e3|0,1,0,1' "$(settings 'sep=;\na;b\n0,5;"1,5"\n-2,5e3;0,1,0,1\n')"
}

@test "a table of settings counts lines through comments and quotes" {
    is 'a|b 5|x "y"*|=1 8|3|' "$(settings '# note\n\na,b\n#1,2\n"x\n""y""",\x27=1\n,\n3,\n  ')"
}

@test "a table of settings loses R's row names" {
    is 'a|b 2|5|6' "$(settings '"","a","b"\n"1",5,6\n')"
    is 'a|b 2|5|6' "$(settings '"a" "b"\n"7" 5 6\n')"
    is 'a|b 2|5|6 3|7|8' "$(settings 'a\tb\n1\t5\t6\n2\t7\t8\n')"
    is 'a 2|5' "$(settings '"a"\n"1" 5\n')"
}

@test "a bad table of settings is refused by line" {
    refuses 1 'standard input is empty' settings '# note\n\n'
    refuses 1 'absent: No such file' "$BUILD/test/unit/plain_table" absent
    refuses 1 'input:1: there are two columns named "a"' settings 'a,a\n'
    refuses 1 'input:1: column 2 has no name' settings 'a,,b\n'
    refuses 1 'input:2: the first line holds only numbers' settings '# a b\n1 2\n'
    refuses 1 'input:2: the row has 3 cells, but the header has 2' settings 'a,b\n1,2,3\n'
    refuses 1 'input:2: the row has 2 cells, but the header has 1' settings 'a\n1,5\n2,5\n'
    refuses 1 'input:4: the row has 1 cell,' settings 'a,b\n1,2\n\n3\n'
    refuses 1 'input:3: a quote is never closed' settings 'a,b\n1,2\n3,"4'
    refuses 1 'input:2: there is a NUL byte' settings 'a,b\n1,"\0"\n'
}

@test "a million settings stream in constant memory" {
    unless_sanitized
    { echo a,b && seq -f $'%.0f,some text that makes the table large\r' 1000000; } |
        (ulimit -v 30000 && unit plain_table) | tail -n 1 >last
    is '1000001|1000000|some text that makes the table large' "$(cat last)"
}
