load common

tally() {
    "$@" -s 1 | jq -r '[.data[][2]] | group_by(.) | map("\(.[0]):\(length)") | join(" ")'
}

@test "the laws of models I, II and III hold" {
    law fixed model_i model_ii model_iii model_iii_is_mixed_across_blocks
}

@test "the computed permutation is one" {
    unit permutation
}

@test "rmpoint is reproducible" {
    reproducible rmpoint 2e4,1e4 1,x -w unit -f bin
    reproducible rmpoint 3e4 1,x --ptypes 1,2 -w unit -f bin
}

@test "each type's count is exact" {
    is 'a:9001 c:3' "$(tally rmpoint 9001,0,3 'x^2' --types a,b,c -w disc:1)"
    is 'a:2 b:5' "$(tally rmpoint 'ifelse(m=="a",2,5)' --types a,b -w unit)"
    rmpoint 3,4 1,z -w 0,1,0,1,0,1 | satisfies '.columns == ["x", "y", "z", "type"] and (.data | length) == 7'
}

@test "--like keeps the counts, and --types orders a list" {
    rmpoint 4,6 --types oak,elm -w unit -s 2 >wood
    is 'elm:6 oak:4' "$(tally rmpoint --like wood)"
    rmpoint --like 'x<0.5,x>0.5' --types elm,oak wood | satisfies '.data | length == 10 and all((.[0] < 0.5) == (.[2] == "elm"))'
}

@test "an impossible request is refused" {
    refuses 1 'type b: f is zero all over the window' rmpoint 3,4 1,0 --types a,b -w unit
    refuses 1 'type 2: f is zero all over the window' rmpoint 7 1,0 --ptypes 1,1 -w unit
    refuses 1 'f is zero all over the window' rmpoint 7 0,0 -w unit
    refuses 1 'type 2: gave up after 1 proposal' rmpoint 0,500 1,x --giveup 1 -w unit -s 1
    refuses 2 'type 2: n is 0.5, but must be a whole number' rmpoint 3,0.5 -w unit
}

@test "--ptypes is checked" {
    refuses 2 '--ptypes cannot go with a count for each type' rmpoint 3,4 --ptypes 1,1 -w unit
    refuses 2 '--ptypes has 1 value, for 2 types' rmpoint 7 --types a,b --ptypes 1 -w unit
    refuses 2 '--ptypes must be a number, 0 or more' rmpoint 7 --ptypes 2,-1 -w unit
    refuses 2 '--ptypes add up to 0' rmpoint 7 --ptypes 0,0 -w unit
}

@test "rmpoint's values are pinned" {
    pinned 2997190300 rmpoint 5000 1,x -w unit
    pinned 3103445813 rmpoint 5000 1,x --ptypes 1,2 -w unit
    pinned 484429763 rmpoint 2000,3000 1,x -w unit
}
