# Loaded by every suite. A test starts in an empty folder, with the tools on its PATH.
# shellcheck disable=SC2034,SC2154 # variables pass to and from Bats and the suites
bats_require_minimum_version 1.5.0

ROOT=$BATS_TEST_DIRNAME/..
BUILD=${BUILD:-$ROOT/build}
DATA=$ROOT/share/data
SAMPLES=$ROOT/test/samples
PATH=$BUILD/bin:$PATH
export PYTHONDONTWRITEBYTECODE=1 OPENBLAS_NUM_THREADS=1

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

# usage: is EXPECTED ACTUAL
is() {
    [ "$1" = "$2" ] && return
    printf 'expected: %s\n     got: %s\n' "$1" "$2"
    return 1
}

# usage: refuses STATUS TEXT COMMAND...
# The command must end with that status, and one line of standard error that holds the text.
refuses() {
    local status=0 message
    message=$("${@:3}" 2>&1 >/dev/null) || status=$?
    [[ $status -eq $1 && $message == *"$2"* && $message != *$'\n'* ]] && return
    printf '%s\nexpected status %s and: %s\n     got status %s and: %s\n' "${*:3}" "$1" "$2" \
        "$status" "$message"
    return 1
}

# usage: reproducible COMMAND...
# The same bytes at any thread count, on the plain and vector paths, and from shards.
reproducible() {
    "$@" --seed 1 --nsim 3 -j1 >whole
    "$@" --seed 1 --nsim 3 -j5 | cmp - whole
    { POINTSIM_SIMD=off "$@" --seed 1 --nsim 2 && "$@" --seed 1 --first 3 -j5; } | cmp - whole
}

# usage: pinned CHECKSUM COMMAND...
# Seeded values may change only with the minor version.
pinned() {
    is "$1" "$("${@:2}" --seed 1 -f csv | cksum | cut -d ' ' -f 1)"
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
# The literal displays in a page's EXAMPLES, as the reader sees them.
examples() {
    sed -n '/^\.Sh EXAMPLES/,/^\.Sh [^E]/{/^\.Bd -literal/,/^\.Ed/{/^\./!p}}' "$1" |
        sed -e 's/\\&//g' -e "s/\\\\(aq/'/g" -e 's/\\(ga/`/g' -e 's/\\-/-/g' -e 's/\\e/\\/g'
}

# For tests of memory, of the build itself, or of the documents.
unless_sanitized() {
    [ -z "${SANITIZED:-}" ] || skip "not under the sanitizers"
}
