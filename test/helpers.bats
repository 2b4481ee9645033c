# The assertions of common.bash must fail when they should.
# shellcheck disable=SC2016 # the bodies are for another shell
load common

# usage: verdicts BODY...
# Runs each body as a test, and prints "passes: BODY" or "fails: BODY".
verdicts() {
    printf 'load %q\n' "$ROOT/test/common" >inner.bats
    echo 'crash() { sh -c "kill -KILL \$\$"; }' >>inner.bats
    for body; do
        printf '@test "%s" {\n%s\n}\n' $((++number)) "$body"
    done >>inner.bats
    run bats --tap inner.bats
    paste -d ' ' <(sed -n 's/^ok .*/passes:/p; s/^not ok .*/fails:/p' <<<"$output") <(printf '%s\n' "$@")
}

# usage: each VERDICT BODY...
each() {
    is "$(printf '%s\n' "${@:2}" | sed "s/^/$1: /")" "$(verdicts "${@:2}")"
}

@test "a failure in a substitution fails the test" {
    each fails \
        'is_empty "$(crash)"' \
        'is_empty "$(crash && echo a)"' \
        'is_empty "$(crash; true)"' \
        'is a "$(echo a; exit 3)"' \
        'is 0 "$(crash | wc -l)"' \
        'is "$(echo a; crash)" "$(echo a)"' \
        'is a "$(echo "a$(crash)")"' \
        '[[ $(echo a; crash) == a ]]' \
        'echo a | same - <(echo a; crash)'
}

@test "no output satisfies no assertion but is_empty" {
    each fails \
        'is "$(true)" "$(true)"' \
        'same <(true) <(true)' \
        'satisfies true </dev/null' \
        'reproducible true'
}

@test "wrong output fails" {
    each fails \
        'is "a*" ab' \
        'is_empty a' \
        'echo a | same - <(echo b)' \
        'echo 0 1 | satisfies ". > 0"' \
        'refuses 1 a sh -c "echo a >&2; exit 2"'
}

@test "right output passes, and so do expected failures and pipes that are closed early" {
    each passes \
        'is a "$(echo a)"; is_empty "$(crash || true)"' \
        'is x,y "$(rpoispp 1e6 -w unit -s 1 -f csv | head -n 1)"' \
        'echo a | same - <(echo a); echo 1 2 | satisfies ". > 0"' \
        'complain() { echo a >&2; false; }; refuses 1 a complain; run ! crash'
}
