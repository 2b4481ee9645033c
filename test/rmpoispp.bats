load common

types() {
    "$@" -s 1 | jq -c '[.data[][-1]] | unique'
}

@test "the multitype Poisson laws hold" {
    law poisson types types_like
}

@test "rmpoispp is reproducible" {
    reproducible rmpoispp '2e4,2e4*x' --types a,b -w unit
}

@test "types keep their spelling, and are numbered by default" {
    is '["007","a, b"]' "$(types rmpoispp 50 --types '"a, b",007' -w unit)"
    is '[1,3]' "$(types rmpoispp 'pmax(50,x),0,50' -w unit)"
    is '["b"]' "$(types rmpoispp '50*(type=="b")' --types a,b -w 0,1,0,1,0,1)"
}

@test "each type may have its own image" {
    printf 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n50 0\n' >left.asc
    sed 's/50 0/0 50/' left.asc >right.asc
    is '[[0,1],[1,2]]' "$(rmpoispp @left.asc,@right.asc -s 1 | jq -c '.data | map([(.[0] | floor), .[2]]) | unique')"
}

@test "lists must fit the types" {
    refuses 2 'name the types with --types' rmpoispp 50 -w unit
    refuses 2 'lambda has 3 values, for 2 types' rmpoispp 1,2,3 --types a,b -w unit
    refuses 2 '--lmax has 3 values, for 2 types' rmpoispp 1,2 --lmax 4,5,6 -w unit
    refuses 2 '--types has "a" twice' rmpoispp 1 --types a,a -w unit
}

@test "a bad intensity is refused, with its type" {
    refuses 2 'type b: lambda is -3, but cannot be negative' rmpoispp 1,-3 --types a,b -w unit
    refuses 1 'type 2: lambda is' rmpoispp '9*x' --types 1,2 --lmax 9,5 -w unit
}

@test "--like needs a column of types" {
    refuses 1 'there is no column "type"' rmpoispp --like -w unit <<<$'x,y\n0,0'
    refuses 2 '--column goes only with --like' rmpoispp 1,2 --column kind -w unit
    is x,y,type "$(rmpoispp --like -w unit -s 1 -f csv <<<'x,y,type')"
}

@test "rmpoispp's values are pinned" {
    pinned 3421637450 rmpoispp '3000,4000*x' --types a,b -w unit
}
