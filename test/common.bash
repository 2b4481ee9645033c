# Loaded by every suite. A test starts in an empty folder, with the tools on its PATH.
# shellcheck disable=SC2034,SC2154 # variables pass to and from Bats and the suites
bats_require_minimum_version 1.5.0

ROOT=$BATS_TEST_DIRNAME/..
BUILD=${BUILD:-$ROOT/build}
DATA=$ROOT/share/data
SAMPLES=$ROOT/test/samples
PATH=$BUILD/bin:$PATH
export PYTHONDONTWRITEBYTECODE=1 OPENBLAS_NUM_THREADS=1

# The shell drops the status of a $(...) or <(...) that is an argument, so a crash there would pass
# for empty output. In subshells, the ERR trap therefore logs failures, and any that is logged fails
# the test. In the test's own shell, the trap stays that of Bats.
ERROR_TRAPS=(bats_error_trap log_failure)

setup() {
    set -o pipefail
    FAILURES=$BATS_TEST_TMPDIR.failures
    trap '"${ERROR_TRAPS[BASH_SUBSHELL > 0]}"' ERR
    cd "$BATS_TEST_TMPDIR" || return
}

teardown() {
    no_failure_logged
}

# Status 141 is from SIGPIPE: a reader that stops early, such as head, is no failure.
log_failure() {
    local status=$?
    [ $status -eq 141 ] ||
        echo "status $status in a subshell of ${FUNCNAME[1]}, line ${BASH_LINENO[0]}" >>"$FAILURES"
}

no_failure_logged() {
    [ -e "$FAILURES" ] || return 0
    cat "$FAILURES" && rm "$FAILURES"
    return 1
}

# usage: compare STATUS EXPECTED ACTUAL
# STATUS is that of the substitution that gave ACTUAL. No trap sees the first half of A && B fail.
compare() {
    no_failure_logged && [[ ($1 -eq 0 || $1 -eq 141) && $2 == "$3" ]] && return
    printf 'expected: %s\n     got: %s\n  status: %s\n' "$2" "$3" "$1"
    return 1
}

# usage: is EXPECTED ACTUAL
# EXPECTED may not be empty, or two commands that print nothing would agree.
is() {
    compare $? "${1:-some text (to expect none, use is_empty)}" "$2"
}

# usage: is_empty ACTUAL
is_empty() {
    compare $? '' "$1"
}

# usage: same FILE FILE
# As cmp, but two empty files fail.
same() {
    cmp "$1" <(tee "$BATS_TEST_TMPDIR.compared" <"${2:?}") || return
    [ -s "$BATS_TEST_TMPDIR.compared" ] && return
    echo "$1 and $2 are both empty"
    return 1
}

# usage: satisfies [JQ_OPTION]... CONDITION [FILE]
# The condition must be true of every JSON value, of which there must be one: jq -e passes on none.
satisfies() {
    is true "$(jq "$@" | sort -u)"
}

# usage: refuses STATUS TEXT COMMAND...
# The command must end with that status, and one line of standard error that holds the text.
refuses() {
    local status=0 message
    message=$(trap - ERR && "${@:3}" 2>&1 >/dev/null) || status=$?
    [[ $status -eq $1 && $message == *"$2"* && $message != *$'\n'* ]] && return
    printf '%s\nexpected status %s and: %s\n     got status %s and: %s\n' "${*:3}" "$1" "$2" \
        "$status" "$message"
    return 1
}

# usage: reproducible COMMAND...
# The same bytes at any thread count, on the plain and vector paths, and from shards.
reproducible() {
    "$@" --seed 1 --nsim 3 -j1 >whole
    "$@" --seed 1 --nsim 3 -j5 | same - whole
    { POINTSIM_SIMD=off "$@" --seed 1 --nsim 2 && POINTSIM_SIMD=avx2 "$@" --seed 1 --first 3 -j5; } | same - whole
}

# usage: pinned CHECKSUM COMMAND...
# Seeded values may change only with the minor version.
pinned() {
    is "$1" "$("${@:2}" --seed 1 -f csv | cksum | cut -d ' ' -f 1)"
}

# A law that takes many thousands of draws. The sanitizers meet the same code in the other tests.
long_law() {
    unless_sanitized
    law "$@"
}

# usage: law NAME [TEST]...
law() {
    /usr/bin/python3 "$ROOT/test/law/$1.py" "${@:2}"
}

# usage: unit NAME
unit() {
    "$BUILD/test/unit/$1"
}

# usage: examples PAGE
# The literal displays in a page's EXAMPLES.
examples() {
    sed -n '/^\.Sh EXAMPLES/,/^\.Sh [^E]/p' "$1" | displays literal
}

# usage: displays KIND <PAGE
# The displays of that kind, as the reader sees them.
displays() {
    sed -n "/^\\.Bd -$1/,/^\\.Ed/{/^\\./!p}" |
        sed -e 's/\\&//g' -e "s/\\\\(aq/'/g" -e 's/\\(ga/`/g' -e 's/\\-/-/g' -e 's/\\e/\\/g'
}

# For tests of memory, of the build itself, or of the documents.
unless_sanitized() {
    [ -z "${SANITIZED:-}" ] || skip "not under the sanitizers"
}
