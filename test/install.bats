load common

setup_file() {
    [ -n "${SANITIZED:-}" ] || project install DESTDIR="$BATS_FILE_TMPDIR" PREFIX=/opt/point
}

INSTALLED=$BATS_FILE_TMPDIR/opt/point

project() {
    MAKEFLAGS='' make -s -C "$ROOT" BUILD="$(realpath --relative-to "$ROOT" "$BUILD")" "$@"
}

# usage: demo PREFIX
demo() {
    PATH=$1/bin:/usr/bin:/bin "$1/share/pointsim/examples/demo" 2>/dev/null
}

@test "the installed tools run the installed example" {
    unless_sanitized
    is "$("$ROOT/share/examples/demo" 2>/dev/null)" "$(demo "$INSTALLED")"
    [ -f "$INSTALLED/share/man/man1/rthomas.1" ]
    [ -f "$INSTALLED/share/man/man3/libsim.3" ]
}

@test "the programs in libsim(3) build against the installed library" {
    unless_sanitized
    export PKG_CONFIG_PATH=$INSTALLED/lib/pkgconfig
    examples "$ROOT/man/libsim.3" | awk '/^#include <sim/ { n++ } n { print >("example" n ".c") }'
    read -ra flags < <(pkg-config --define-prefix --cflags --libs libsim)
    cc -std=c11 -Wall -Wextra -Werror example1.c "${flags[@]}" -o thomas
    is "$(rthomas 10 0.05 8 -w disc:1 -s 1 -N 3 | jq '.data | length')" "$(./thomas)"
    read -ra flags < <(pkg-config --define-prefix --static --cflags --libs libsim)
    cc -std=c11 -Wall -Wextra -Werror example2.c "${flags[@]}" -o jitter
    is "$(printf 'x,y\n.2,.3\n.7,.6\n' | rjitter .1 -w unit -s 1 | awk -F, 'NR > 1 { printf "x %.6f\n", $1 }')" \
        "$(./jitter | grep x)"
}

@test "bash and zsh complete options and their choices" {
    unless_sanitized
    # shellcheck source=/dev/null
    source "$INSTALLED/share/bash-completion/completions/rshift"
    _pointsim_rshift rshift --ra rshift
    is --radius "${COMPREPLY[*]}"
    _pointsim_rshift rshift e --edge
    is erode "${COMPREPLY[*]}"
    # shellcheck disable=SC2016 # for zsh
    zsh -fc '_arguments() { print -rl -- "$@" }; for file; do source $file || exit; done' zsh \
        "$INSTALLED"/share/zsh/site-functions/* >specifications
    grep -q '^\*--edge=\[.*\]:value:(torus erode none)$' specifications
}

@test "uninstall leaves no file" {
    unless_sanitized
    cp -Rl "$BATS_FILE_TMPDIR/opt" .
    project uninstall DESTDIR="$PWD" PREFIX=/opt/point
    is_empty "$(find opt -type f)"
}

@test "the Debian package holds working tools, and asks for GEOS" {
    unless_sanitized
    DPKG_DEB_COMPRESSOR_TYPE=none project deb
    package=$BUILD/pointsim_$(rthin -V | cut -d ' ' -f 3)_$(dpkg --print-architecture).deb
    dpkg-deb -f "$package" Depends | grep -q 'libcairo2.*libgeos'
    dpkg-deb -x "$package" unpacked
    is "$("$ROOT/share/examples/demo" 2>/dev/null)" "$(demo "$PWD/unpacked/usr")"
}

@test "the source archive holds all that a build needs" {
    unless_sanitized
    project dist
    tar -xzf "$BUILD/pointsim-$(rthin -V | cut -d ' ' -f 3).tar.gz" --strip-components 1
    for part in Makefile README.md cmd lib man share test; do
        diff -r "$ROOT/$part" "$part"
    done
    MAKEFLAGS='' make -n install | grep -c libsim.a
}

@test "plain make names a missing package, and installs nothing" {
    CC=/no/compiler run ! "$ROOT/share/setup" check
    [[ $output == *'needs these packages'*gcc*deps* ]]
}
