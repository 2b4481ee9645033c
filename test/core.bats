load common

@test "PCG64-DXSM gives numpy's bits, in unrelated streams" {
    unit pcg
}

@test "the variates have their distributions" {
    unit variates
}

@test "doubles print and parse as the C library has them" {
    unit number
}

@test "expressions have R's values, and their bounds hold" {
    unit interval
}

@test "the pool keeps the order" {
    unit pool
}

@test "the constant tables are what their script makes" {
    unless_sanitized
    "$ROOT/share/tables.py" layers | same - "$ROOT/lib/random/layers.c"
    "$ROOT/share/tables.py" powers | same - "$ROOT/lib/io/number/powers.c"
}

@test "libsim does not print or exit, and has no mutable globals" {
    unless_sanitized
    nm -u "$BUILD/libsim.a" >used
    grep -qw malloc used
    run -1 grep -Ew '_?exit|abort|stdout|stderr|printf|puts|perror' used
    objdump -t "$BUILD/libsim.a" | grep ' O ' >objects
    # The one exception is the lock on FFTW's own global planner.
    is_empty "$(sed -En '/planner/d; / O \.(bss|data)(\.rel(\.local)?)?\s/p' objects)"
    is sim_ "$(nm -g --defined-only "$BUILD/libsim.a" | awk 'NF == 3 { print $3 }' | sed 's/^sim_.*/sim_/' | sort -u)"
}

@test "includes point one way" {
    "$ROOT/test/layers"
}

@test "libsim links into a shared object, and its headers agree" {
    unless_sanitized
    cc -shared -o libsim.so -Wl,--whole-archive "$BUILD/libsim.a" -Wl,--no-whole-archive
    cd "$ROOT/lib"
    find . -name '*.h' | sed 's/.*/#include "&"/' | cc -D_GNU_SOURCE -I. -fsyntax-only -x c -
}

@test "sim.h gives the tools' points" {
    printf 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 3\n' >v.asc
    unit api >library
    for command in 'rpoispp a*v*x -D a=20 -D v=@v.asc' 'runifpoint 9' 'rpoint 9 y' 'rthomas 5 .1 4' \
        'rmatclust 5 .1 4' 'rcauchy 5 .1 4' 'rvargamma 5 .1 4 --nu .5' 'rmaterni 30 .1' \
        'rmaternii 30 .1' 'rhardcore 30 .1' 'rstrauss 30 .5 .1'; do
        $command -w 0,2,0,1 --seed 7 --first 3 -f csv | awk -F, 'NR > 1 { printf "%.17g %.17g\n", $2, $3 }'
    done | same - library
}
