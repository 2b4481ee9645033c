load common

# A pipe that is closed early, as by head, is no failure.
STRICT="trap '[ \$? -eq 141 ] || exit 1' ERR; set +e -o pipefail"$'\n'

# usage: try NAME SCRIPT
try() {
    [ -n "$2" ] || is "an example for $1" none
    mkdir "$1" && cp "$DATA"/* "$1"
    (cd "$1" && bash -e -c "$2" </dev/null >output 2>errors) && ! grep -E '^[a-z]+: warning' "$1/errors" && return
    echo "$1 failed: $(cat "$1/errors")"
    return 1
}

flags_in_help() {
    sed -nE 's/^ {2,6}(-., )?--([a-z0-9-]+).*/\2/p' | sort -u
}

flags_in_page() {
    sed -n '/^\.It/s/Fl -/\n&/gp' "$1" | sed -nE 's/^Fl -([a-z0-9-]+).*/\1/p' | sort -u
}

@test "every example in the manual runs" {
    unless_sanitized # they are large, and the tools' own suites run the same code
    for page in "$ROOT"/man/*.[157]; do
        [[ $page != *tutorial* ]] || continue
        script=$(examples "$page")
        [ -n "$script" ] || is "examples in $page" none
        try "${page##*/}" "$STRICT$script"
    done
}

@test "the tutorial's commands run, and print what it shows" {
    unless_sanitized
    page=$ROOT/man/pointsim-tutorial.7
    PATH=$BUILD/bin:/usr/bin:$PATH try tutorial "$STRICT$(displays literal <"$page")"
    displays unfilled <"$page" | sort -u >shown
    sort -u tutorial/output | comm -12 shown - | diff shown -
}

@test "every tool's page lists just the options of its --help, whose example runs" {
    for source in "$ROOT"/cmd/*.c; do
        tool=$(basename "$source" .c)
        "$tool" --help >help.txt
        is "$tool: $(sed '/^Common options/,$d' help.txt | flags_in_help)" \
            "$tool: $(flags_in_page "$ROOT/man/$tool.1")"
        try "$tool" "$(sed -n '/^Example:/{n;p}' help.txt)"
    done
}

@test "pointsim(7) lists every tool and every common option" {
    is "$(rthin --help | sed -n '/^Common options/,$p' | flags_in_help)" \
        "$(flags_in_page "$ROOT/man/pointsim.7")"
    for source in "$ROOT"/cmd/*.c; do
        grep -q "Xr $(basename "$source" .c) 1" "$ROOT/man/pointsim.7" || is "$source" unlisted
    done
}
