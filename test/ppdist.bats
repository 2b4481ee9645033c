load common

@test "the distributions have their known values and laws" {
    long_law distributions
}

@test "values at which other programs go wrong" {
    is 0.90603 "$(ppdist p pakes --zeta 1 2 --digits 5)"
    is 0.0379 "$(ppdist d mixpois --mu 2.302585093 --sd 1 10 --digits 3)"
    is 0.0668 "$(ppdist d mixpois --mu 2.302585093 --sd 1 10 --digits 3 --ghorder 5)"
    is 2.3922 "$(seq 2 30 | ppdist d poistrunc --lambda 1 --minimum 2 |
        awk '{ mean += (NR + 1) * $1 } END { printf "%.4f", mean }')"
}

@test "the ends of the ranges, and values that cannot occur" {
    is '0 0 1 NA' "$(ppdist p knn -Inf 0 Inf NA | xargs)"
    is '0 Inf' "$(ppdist q pakes --zeta 2 0 1 | xargs)"
    is '6 0' "$(ppdist d knn --d 1 --lambda 3 0 -1 --digits 9 | xargs)"
    is '0 0 0' "$(ppdist d poistrunc --lambda 2 0 1.5 Inf | xargs)"
    is 'Inf 3' "$(ppdist q poistrunc --lambda 2 --minimum 3 --upper-tail 0 1 | xargs)"
    is '0 0 1 10 10' "$(ppdist q cellnumber 0 0.1 0.11 0.99 1 | xargs)"
    is '0.1 0.1' "$(ppdist p cellnumber 0 0.9 --digits 14 | xargs)"
    is '1 0' "$(ppdist recip-enzpois 0 Inf | xargs)"
}

@test "a distribution may be a single value" {
    is '0 1 0 0' "$({ ppdist p pakes --zeta 0 -1 0 && ppdist q pakes --zeta 0 0.5 &&
        ppdist r pakes --zeta 0 1 -s 1; } | xargs)"
    is '1 3 3' "$({ ppdist d poistrunc --lambda 0 --minimum 3 3 &&
        ppdist r poistrunc --lambda 0 --minimum 3 2 -s 1; } | xargs)"
    is 0.1353352832 "$(ppdist d mixpois --mu 2 --sd 0 --invlink I 0 --digits 10)"
}

@test "values come from standard input, whatever its line ends" {
    is "$(ppdist p knn 0.1 0.2 0.3)" "$(printf '0.1\r\n\n0.2 0.3' | ppdist p knn)"
    is 100000 "$(seq 100000 | ppdist recip-enzpois | wc -l)"
    is "$(ppdist recip-enzpois 10)" "$(ppdist recip-enzpois --mu 10)"
    is_empty "$(ppdist p knn </dev/null)"
}

@test "expressions may use -D names" {
    is '10 6' "$(ppdist gauss-hermite 'x^2' 'a*z' --mu 3 -D a=2 --digits 12 | xargs)"
    is "$(ppdist p mixpois --mu 1 --sd 2 4 --digits 12)" \
        "$(ppdist p mixpois --mu 0.5 --sd 1 --invlink 'exp(a*x)' -D a=2 4 --digits 12)"
}

@test "ppdist r is reproducible, and pinned" {
    reproducible ppdist r knn 9000
    is_empty "$(ppdist r knn 0 -s 1)"
    refuses 0 'the seed is' ppdist r knn 1
    for name in knn 'mixpois --mu 1 --sd 1' 'pakes --zeta 2' 'poistrunc --lambda 3' cellnumber; do
        # shellcheck disable=SC2086 # a name and its options
        ppdist r $name 50 -s 1 --digits 10
    done >values
    is 898450595 "$(cksum <values | cut -d ' ' -f 1)"
}

@test "bad usage is refused" {
    refuses 2 'the distribution is missing' ppdist d
    refuses 2 'must be one of knn|mixpois' ppdist d normal 1
    refuses 2 'pakes needs --zeta' ppdist d pakes 1
    refuses 2 '--zeta is not a parameter of knn' ppdist d knn --zeta 1 1
    refuses 2 '--lambda must be a positive number' ppdist d knn --lambda 0 1
    refuses 2 '--mu must be a positive number' ppdist d cellnumber --mu -1 1
    refuses 2 '"1.5" is not a number from 0 to 1' ppdist q knn 1.5
    refuses 2 '"-1" is not a number, 0 or more' ppdist recip-enzpois -1
    refuses 2 'the count must be a whole number' ppdist r knn 2.5
    refuses 2 'r takes a distribution and one count' ppdist r knn
    refuses 2 '--upper-tail goes only with p and q' ppdist d knn --upper-tail 1
    refuses 2 'the expression is missing' ppdist gauss-hermite
}

@test "bad input and limits are reported" {
    refuses 1 'standard input:2: "1,5" is not a number' ppdist p knn < <(printf '1\n1,5\n')
    refuses 1 'invlink is not a number at x = ' ppdist d mixpois --mu 1 --sd 1 --invlink 'sqrt(x)' 1
    refuses 1 'invlink is infinite' ppdist r mixpois --mu 800 --sd 1 1 -s 1
    refuses 1 'does not settle' ppdist gauss-hermite --adaptive 'sin(1e9*x)'
    refuses 2 'can be at most 200' ppdist gauss-hermite x --order 201
    refuses 2 'can be at most 1e+07' ppdist p pakes --zeta 1e8 1
    refuses 2 'can be at most 1e+300' ppdist q poistrunc --lambda 1e308 0.5
    is Inf "$(ppdist q mixpois --mu 700 --sd 1 0.5)"
    refuses 2 'mu up to 1e+06' ppdist p cellnumber --mu 1e7 1
    refuses 1 'more than --max-points' ppdist r knn 1e12
}
