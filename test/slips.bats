load common

# usage: notes COMMAND...
notes() {
    { "$@" >/dev/null; } 2>&1
}

@test "a slip in the operands is named" {
    printf 'x,y\n1,1\n' >trees.csv
    refuses 2 '"100" is one operand too many; name it, as in --n 100' rssi 0.07 100
    refuses 2 'write -w before it' rpoispp 5 unit
    refuses 2 'p is missing, as "trees.csv" is a file' rthin trees.csv </dev/null
    refuses 2 'scale is missing, as "trees.csv" is a file' rthomas 5 trees.csv
    refuses 2 'function is missing, as "trees.csv" is a file' ppstat trees.csv
}

@test "parameters have R's defaults" {
    same <(rstrauss 50 -w unit -s 1 -f csv) <(rstrauss 50 1 0 -w unit -s 1 -f csv)
    same <(rlgcp 3 --scale .2 -w unit -s 1 -f csv) <(rlgcp exp 3 --scale .2 -w unit -s 1 -f csv)
    same <(rlgcp gauss --scale .2 -w square:3 -s 1 -f csv) <(rlgcp gauss 0 --scale .2 -w square:3 -s 1 -f csv)
    refuses 2 'model must be one of' rlgcp gaus5 3 --scale 1 --model gaussian
}

@test "poistrunc recycles lists" {
    is "$(ppdist d poistrunc 3 --lambda 1; ppdist d poistrunc 3 --lambda 2 --minimum 3; ppdist d poistrunc 3 --lambda 4)" \
        "$(ppdist d poistrunc 3 3 3 --lambda 1,2,4 --minimum 1,3)"
    is 5000 "$(ppdist r poistrunc 15000 --lambda 1 --minimum 1,1,90 -s 1 | awk 'NR % 3 == 0 && $1 >= 90' | wc -l)"
}

@test "shards that would overlap are warned of, and numbers stay readable" {
    rpoispp 9 -w unit -N 2 -s 1 >two
    [[ $(notes rthin .5 two -N 2 --first 3 -s 5) == *'use --first 1, 5, 9'* ]]
    is_empty "$(notes rthin .5 two -N 2 --first 5 -s 5)"
    printf 'lambda\n1\n2\n3\n' >sets.csv
    [[ $(notes rpoispp --params sets.csv -w unit -N 2 --first 3 -s 5) == *'use --first 1, 7, 13'* ]]
    is_empty "$(notes rpoispp --params sets.csv -w unit -N 2 --first 7 -s 5)"
    is_empty "$(notes rpoispp --params sets.csv --rows 1-2 -w unit -N 2 --first 7 -s 5)"
    refuses 1 '2^53' rpoispp 1 -w unit --first 2^53
    is 9007199254740991 "$(rpoispp 1 -w unit --first 2^53-1 | ppinfo | sed -n '2s/,.*//p')"
}

@test "two outputs cannot be one file, by any name" {
    thomas=(rthomas 10 .02 10 -w unit -s 1)
    ln -s s.csv link.csv
    refuses 2 same "${thomas[@]}" -o s.csv --save-parents ./s.csv
    refuses 2 same "${thomas[@]}" -o s.csv --save-parents link.csv
    refuses 2 same "${thomas[@]}" --save-parents s.json --save-lambda s.json
    run -2 bash -c '"$@" --save-parents p.csv >p.csv' bash "${thomas[@]}"
    run -2 bash -o pipefail -c '"$@" --save-parents /dev/stdout | cat' bash "${thomas[@]}"
    "${thomas[@]}" -o /dev/null --save-parents /dev/null
}

@test "an unknown extension is noted" {
    [[ $(notes rpoispp 5 -w unit -s 1 -o a.xyz) == *'.xyz, so a.xyz is written as json' ]]
    is_empty "$(notes rpoispp 5 -w unit -s 1 -o a.xyz -f csv && notes rpoispp 5 -w unit -s 1 -o plain)"
}

@test "C1 controls do not reach the terminal, and other letters do" {
    refuses 1 '"a?b?cé€"' ppinfo --by $'a\xc2\x9bb\x9bcé€' <<<$'x,y\n1,1'
}

@test "a message stays UTF-8 where it cuts a quotation inside a letter" {
    refuses 1 'before "耿戈皆叭耿戈??"' ppinfo <<<'{"x":耿戈皆叭耿戈皆}'
}

@test "a column marks of text is the type, and one of numbers is not" {
    places() {
        printf 'x,y,marks\n.5,.5,%s\n.5,.5,%s\n' "$@" | rshift -w unit -s 1 | sed 1d | cut -d, -f1 | uniq | wc -l
    }
    is '2 1' "$(places on off) $(places 1.5 2)"
    printf 'x,y,marks\n.1,.5,on\n.5,.5,off\n.7,.1,off\n' >cells.csv
    is 3 "$(rthin 'type == "off"' cells.csv -q | wc -l)"
    is 'off off on' "$(rmpoint --like -w unit -s 1 -f csv cells.csv | sed 1d | cut -d, -f3 | sort | paste -sd ' ')"
    is x,y,marks "$(rlabel --labels a,b,c -s 1 cells.csv | sed -n 1p)"
}

@test "doubtful coordinates are warned of" {
    [[ $(notes ppstat K -w bbox <<<$'x,y,Z\n0,0,1\n1,1,2') == *'the column Z is taken as a mark'* ]]
    [[ $(notes ppstat K -w bbox <<<$'lon,lat\n10,60\n11,61') == *'degrees of longitude'* ]]
    [[ $(notes ppstat K -w bbox <<<$'lon,lat\n179,60\n-179,61') == *'180th meridian'* ]]
    [[ $(notes ppstat K -w unit <<<$'x,y\n0,1\n1,1\n-0,1\n0,1') == *'2 points coincide'* ]]
    [[ $(notes runifpoint 1 --geographic -s 1 -w -178,176,-20,-15) == *'180th meridian'* ]]
    is_empty "$(notes ppstat K -w bbox <<<$'x,y\n10,60\n11,61' && notes runifpoint 1 --geographic -s 1 -w -180,180.00002,-90,90.00001)"
}

@test "-w hull is each pattern's convex hull" {
    printf 'g,x,y\na,0,0\na,4,0\nb,0,0\na,1,1\nb,1,0\na,0,3\nb,1,1\nb,0,1\n' >groups.csv
    is '6 1' "$(ppinfo --by g -w hull groups.csv | sed 1d | cut -d, -f5 | paste -sd ' ')"
    refuses 1 'not in line' ppinfo -w hull <<<$'x,y\n0,0\n1,1\n2,2'
}

@test "draws, trends in map coordinates and the order of rows have their laws" {
    law expressions
}

@test "a name that hides a box's coordinate brings one warning" {
    printf 'z\n1\n2\n' | rpoispp 10*z --params - -w 0,1,0,1,0,1 -s 1 2>warnings >/dev/null
    is 1 "$(grep -c 'z has been defined, so in expressions it is not the coordinate' warnings)"
    is_empty "$(rpoispp 10*z -D z=2 -w unit -s 1 2>&1 >/dev/null)"
}
