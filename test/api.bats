load common

through_library() {
    "$BUILD/test/unit/api_tool" "$@"
}

# usage: agrees TOOL [NAME=VALUE | <FILE]...
# sim.h and the command line must give the same bytes. A flag is NAME=true.
agrees() {
    local options=() word
    for word in "${@:2}"; do
        case $word in
        '<'*) options+=("${word#<}") ;;
        *=true) options+=("--${word%=true}") ;;
        *) options+=("--$word") ;;
        esac
    done
    "$1" --help >help
    ! grep -q -e '--seed N' help || options+=(--seed 7)
    ! grep -q -e '--format json' help || options+=(-f json)
    "$1" -q "${options[@]}" </dev/null >expected
    through_library "$@" 2>notes | same - expected || { cat notes && is agreement "none for $*"; }
}

@test "sim.h lists every tool, with the parameters that --describe does" {
    through_library >listed
    is "$(basename -s .c "$ROOT"/cmd/*.c | LC_ALL=C sort)" "$(cut -d ' ' -f 1 listed | uniq)"
    is "$(rthomas --describe | jq -r '.parameters[] | select(.common | not) | "rthomas \(.name) \(.type)"')" \
        "$(sed '/^rthomas window/,$d' listed | grep '^rthomas')"
}

@test "sim.h gives the records of generators" {
    agrees rmpoispp lambda=20,30 types=a,b window=disc:1
    agrees rvargamma kappa=5 scale=1/20 mu=a define=a=4 nu=-1/4
    agrees rneymanscott kappa=5 size=3 radius=0.1 'mark=h=runif()' 'mark=w=rnorm()'
    agrees rlgcp model=Gauss mu=3 scale=0.2 n-cond=20
    agrees rgrf model=exp scale=0.2 dim=8
    agrees rpsncp lambda=20,30
    agrees rssi r=0.2 saturate=true
    agrees rmh 'model=strauss(beta=50,gamma=0.5,r=0.05)' nrep=1000
    agrees rpoislinetess lambda=2
    agrees ppwindow spec=disc:1 erode=0.5
    agrees rmhmodel 'model=hardcore(beta=5,hc=0.1)' window=unit
}

@test "a caller's decimal comma changes neither records nor pictures" {
    printf '%s\n' LC_NUMERIC 'decimal_point ","' 'thousands_sep ""' 'grouping -1' 'END LC_NUMERIC' >rules
    localedef -c -i rules ./comma 2>/dev/null || true # it warns of the other categories
    rpoispp 50 -w unit -s 1 >in.json
    rpoispp 50 -w unit -s 2 -N 19 | ppenvelope L in.json >test.json
    with_comma() {
        LOCPATH=$PWD LC_ALL='' LC_NUMERIC=comma "$@"
    }
    is 1,0 "$(with_comma env printf %.1f 1)"
    with_comma agrees rthin p=0.5*x '<in.json'
    with_comma agrees ppplot format=svg '<test.json'
}

@test "sim.h gives the records of filters, and the text of the other tools" {
    rmpoispp 20,30 -w unit -s 1 >in.json
    rpoislinetess 2 -w unit -s 1 >tiles.json
    agrees rthin p=x '<in.json'
    agrees rshift radius=0.1 edge=erode '<in.json'
    agrees rlabel '<in.json'
    agrees ppmark mark=d=nndist '<in.json'
    agrees runifpoint like=true '<in.json'
    agrees rmosaicfield dim=8 '<tiles.json'
    agrees ppstat function=L r=0.1,0.2 '<in.json'
    agrees ppinfo '<in.json'
    agrees ppenvelope function=K observed=in.json r=0.1 '<in.json'
    agrees ppplot format=text '<in.json'
    agrees ppdist function=r value=pakes value=3 zeta=2
    agrees clusterkernel model=thomas scale=1 at=0,1
}

@test "sim.h gives every pair of types, after each pattern's own keys" {
    printf 'plot\n7\n9\n' | rmpoispp 20,30 --types a,b --params - -w unit -s 1 >plots.json
    split -l 1 plots.json plot.
    through_library ppstat function=K pairs=true r=0.1 '<plot.aa' '<plot.ab' >curves.json
    is '7aa 7ab 7ba 7bb 9aa 9ab 9ba 9bb' "$(jq -r '.keys | join("")' curves.json | paste -sd ' ')"
    is "$(ppstat K --pairs --r 0.1 plots.json -f json | jq -c 'del(.sim)')" "$(jq -c . curves.json)"
}

@test "inputs with one number get random streams of their own, as at a shell" {
    runifpoint 5 -w unit -s 1 --first 1 >one.json
    through_library rjitter radius=0.1 '<one.json' '<one.json' | jq -c .data >moved
    is 2 "$(uniq moved | wc -l)"
    cat one.json one.json | rjitter 0.1 -s 7 | jq -c .data | same - moved
}

@test "in a planar window, a z from memory is a mark, as one from a file is" {
    runifpoint 5 -w 0,1,0,1,0,1 -s 1 >box.json
    agrees rjitter radius=0.1 window=unit '<box.json'
}

@test "sim.h passes on warnings, which name parameters and not flags" {
    through_library rthomas kappa=5 scale=0.1 mu=2 expand=1 2>notes >/dev/null
    # shellcheck disable=SC2016 # back quotes
    is '`expand` has no effect without `algorithm` naive, as nothing is cut off' "$(<notes)"
}

@test "sim.h takes data from memory, and refuses slips" {
    unit api_data
}
