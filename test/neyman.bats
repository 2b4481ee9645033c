load common

@test "the laws of general clusters and of random draws hold" {
    law neyman
}

@test "rgausspoisson and rneymanscott are reproducible" {
    reproducible rgausspoisson 3e4 0.01 0.5 -w unit -f bin
    reproducible rneymanscott 5000 --size 'rpois(8)' --radius 0.01 --mark 'sample(c("a", "b"))' -w unit -f bin
    pinned 267000786 rgausspoisson 30 0.07 0.5 -w unit
    pinned 3175844517 rneymanscott 10 --mu '8*x' --dx 'rnorm(0, 0.02)' --dy 'runif(-0.1, 0.1)' --expand 0.1 -w unit
}

@test "marks are named by what they hold, and the parent comes last" {
    rneymanscott 10 --size 5 --radius 0.1 --mark 'sample(c("007", "b"))' --mark 'rexp()' --mark 'east = x > 0.5' \
        --save-parents parents.csv -w unit -s 1 -o out.csv
    is x,y,type,mark,east,parent "$(head -n 1 out.csv)"
    is '007 b' "$(tail -n +2 out.csv | cut -d, -f 3 | sort -u | xargs)"
    refuses 1 'two columns named "mark"' rneymanscott 10 --size 5 --radius 0.1 --mark 1 --mark 2 -w unit
}

@test "--all-parents lists those with no offspring too" {
    rneymanscott 50 --size 0 --radius 0.5 --save-parents all.json --all-parents -w unit -s 1 | satisfies '.data == []'
    satisfies '(.data | length) > 150 and .window.xrange == [-0.5, 1.5]' all.json
    rgausspoisson 50 0.1 0 --save-parents p.csv -w unit -s 1 -o out.csv
    cut -d, -f 1,2 out.csv | same - p.csv
}

@test "--let ties the displacement's axes and the marks together, about given parents" {
    printf 'x,y,id\n0.5,0.5,in\n1.05,0.5,out\n' >given.csv
    rneymanscott --parents given.csv --size 4000 --let 'a = runif(0, 2*pi)' --let 'e = 0.1*cos(a)' \
        --dx e --dy '0.1*sin(a)' --mark angle=a --save-parents p.csv -w unit -s 1 >out
    same given.csv p.csv
    satisfies 'all(.data[]; (.[0] - [0.5, 1.05][.[3] - 1] - 0.1 * (.[2] | cos) | fabs) +
        (.[1] - 0.5 - 0.1 * (.[2] | sin) | fabs) < 1e-12)' out
    satisfies '.data | length - 4000 * 4 / 3 | fabs < 120' out # a third of the second ring is inside
    is '["x","y","mark","type"]' "$(rneymanscott 9 --size 1 --radius 0 --let 'a=runif()' \
        --let 'b=sample(c("u", "v"))' --mark a --mark b -w unit | jq -c .columns)"
    refuses 2 'must be NAME=EXPR' rneymanscott 9 --size 1 --radius 0 --let 1 -w unit
    refuses 2 'cannot define x' rneymanscott 9 --size 1 --radius 0 --let x=1 -w unit
    refuses 2 'cannot define a' rneymanscott 9 --size 1 --radius 0 --let a=1 -D a=2 -w unit
}

@test "a cluster must be fully described" {
    refuses 2 'with --mu or --size' rneymanscott 10 --radius 0.1 -w unit
    refuses 2 'both --dx and --dy' rneymanscott 10 --size 3 --dx 1 -w unit
    refuses 2 '--size cannot go with --mu' rneymanscott 10 --size 3 --mu 3 --radius 1 -w unit
    refuses 2 '--expand is missing' rneymanscott 10 --size 3 --radius 'rexp(10)' -w unit
    refuses 0 'go farther than --expand 0.01' rneymanscott 10 --size 3 --radius 0.1 --expand 0.01 -w unit
    refuses 1 'but must be a whole number' rneymanscott 10 --size 'rexp()' --radius 0.1 -w unit
    refuses 1 'but cannot be negative' rneymanscott 10 --size 3 --radius 'rnorm()' --expand 1 -w unit
    refuses 1 'dx is not a number at (' rneymanscott 10 --size 3 --dx 'rnorm(0, -x)' --dy 0 --expand 1 -w unit
    refuses 1 'above --mumax 2' rneymanscott 10 --mu '4*x' --mumax 2 --radius 0.1 -w unit
    refuses 1 'check the units' rneymanscott 10 --size 1e12 --radius 0.1 -w unit
    refuses 2 'p2 must be a number from 0 to 1' rgausspoisson 10 0.1 2 -w unit
}

@test "a draw that makes no sense is refused as it is read" {
    draw() {
        refuses 2 "$1" rneymanscott 10 --size 1 --radius 0 --mark "$2" -w unit
    }
    draw 'too many arguments for rnorm, which takes no count' 'rnorm(10, 0, 1)'
    draw 'rnorm needs a finite mean, and an sd of 0 or more' 'rnorm(0, -1)'
    draw 'a rate or a scale, not both' 'rgamma(1, 2, 3)'
    draw 'rbinom needs a whole size' 'rbinom(2.5, 0.5)'
    draw 'rpois needs its argument "lambda"' 'rpois()'
    draw 'sample takes no count' 'sample(c(1, 2), 1)'
    draw 'sample has 2 values and 3 weights' 'sample(c(1, 2), prob = c(1, 1, 1))'
    draw 'weights of 0 or more' 'sample(1:2, prob = c(1, -1))'
    draw 'a rising range' 'sample(5:1)'
    draw 'more than 4000 values' "sample(c($(seq -s, 4001)))"
}
