load common

@test "the perfect samplers' laws hold" {
    # Keeping freed memory spares numpy most of its page faults.
    MALLOC_TRIM_THRESHOLD_=1000000000 MALLOC_MMAP_THRESHOLD_=33554432 long_law perfect
}

@test "the perfect samplers are reproducible" {
    reproducible rstrauss 1e4 0.5 0.005 -w unit
    reproducible rhardcore 'x-15' 0.1 -w "$DATA/south-africa.geojson"
    reproducible rstrausshard 100 0.5 0.05 0.02 --periodic -w unit
    reproducible rdigglegratton 100 0.02 0.07 --kappa 2 --expand inf -w disc:0.5
    reproducible rdgs 100 0.08 --expand area=2 -w unit
    reproducible rpenttinen 100 0.2 0.03 --expand length=1.5 -w disc:0.5
    reproducible rstrauss '3e4*z' 0.5 0.01 -w 0,1,0,1,0,1 -f bin
}

@test "the perfect samplers' streams are pinned" {
    pinned 1062633553 rstrauss 100 0.5 0.05 -w unit
    pinned 1814957915 rhardcore 100 0.05 -w unit
    pinned 4234824689 rstrausshard 100 0.5 0.05 0.02 -w unit
    pinned 3036492087 rdigglegratton 100 0.02 0.07 -w unit
    pinned 2963849239 rdgs 100 0.08 -w unit
    pinned 2758416920 rpenttinen 100 0.2 0.03 -w unit
}

@test "where the tiles fall makes no difference" {
    rstrauss 2 0.2 0.5 -w square:90 --expand none -s 1 -f csv |
        awk -F, 'NR > 1 && $1 > 13 && $2 > 17' | sort >whole
    rstrauss 2 0.2 0.5 -w 13,90,17,90 --expand @square:90 -s 1 -f csv | sed 1d | sort | same - whole
    [ "$(wc -l <whole)" -gt 5000 ]
    rhardcore 1 0.6 -w 0,9,0,25,0,45 --expand none -s 1 -f csv |
        awk -F, 'NR > 1 && $2 > 3 && $3 > 7' | sort >whole
    rhardcore 1 0.6 -w 0,9,3,25,7,45 --expand @0,9,0,25,0,45 -s 1 -f csv | sed 1d | sort | same - whole
    [ "$(wc -l <whole)" -gt 3000 ]
}

@test "a dense model forgets its past as it goes, which changes nothing" {
    rhardcore 300 0.05 -w 0,1,0,12 -s 1 -f csv >roomy
    rhardcore 300 0.05 -w 0,1,0,12 -s 1 -f csv --memory 8 | same - roomy
    unless_sanitized
    (ulimit -v 100000 && rhardcore 344 0.05 -w 0,3,0,20 -j1 -s 1 -f csv >long)
    [ "$(wc -l <long)" -gt 6000 ]
}

@test "a hard core holds in a window of two reaches" {
    # shellcheck disable=SC2016 # for jq
    rhardcore 4 0.5 --expand none -w unit -N 500 -s 1 |
        satisfies -s '[.[].data | .[] as $a | .[] | select(. != $a) | hypot(.[0] - $a[0]; .[1] - $a[1])] | min | . >= 0.5 and . < 0.51'
}

@test "no interaction, and no intensity" {
    for command in 'rstrauss 1e4 1 0.1' 'rstrauss 1e4 0 0' 'rdgs 1e4 0' 'rdigglegratton 1e4 0 0.1 --kappa 0'; do
        $command -w unit -s 1 | satisfies '.data | length - 1e4 | fabs < 400'
    done
    is '[]' "$(rhardcore 0 0.1 -w unit | jq -c .data)"
}

@test "--betamax stands in for a bound that cannot be proved" {
    refuses 1 'give it with --betamax' rhardcore '100*sin(x)/x' 0.02 -w unit
    rhardcore '100*sin(x)/x' 0.02 --betamax 100 -w unit -s 1 | satisfies '.data | length > 50'
}

@test "bad parameters are refused by name" {
    refuses 2 'gamma must be a number from 0 to 1' rstrauss 100 1.5 0.05 -w unit
    refuses 2 'hc is 0.06, but cannot exceed r' rstrausshard 100 0.5 0.05 0.06 -w unit
    refuses 2 'delta is 0.06, but cannot exceed rho' rdigglegratton 100 0.06 0.05 -w unit
    refuses 2 '--expand takes' rdgs 100 0.05 --expand area=0.5 -w unit
    refuses 1 'does not cover the window' rdgs 100 0.05 --expand @square:0.5 -w unit
    refuses 2 '--expand inf needs a constant beta' rdgs '100*x' 0.05 --expand inf -w unit
    refuses 1 '--periodic needs a rectangular window' rdgs 100 0.05 --periodic -w disc:1
    refuses 1 'not in 4' rdgs 100 0.05 -w 0,1,0,1,0,1,0,1
}

@test "too dense a model shows progress, stops, and gives a command that runs" {
    run -1 rhardcore 460 0.05 -w unit --memory 3 --progress -s 1
    [[ ${lines[0]} == *'coupling from'* && ${lines[-1]} == *'too dense'*'--memory 3 MiB'*'run instead'* ]]
    run -1 rstrauss 'a*(1+x)' 0 0.1 -D a=500 -w 'POLYGON((0 0,1 0,0 1))' -s 1 -f csv
    command=${lines[-1]#*run instead: }
    is "rmh 'strauss(beta=1,gamma=0,r=0.1)' --trend 'a*(1+x)' --no-periodic --define a=500" "${command%% --window*}"
    [ "$(bash -c "$command --nrep 1e4 -q" | wc -l)" -gt 20 ]
    refuses 1 "rmh 'hardcore(beta=2000,hc=0.1)' --expand none --periodic" rhardcore 2000 0.1 --periodic -w unit --memory 1
}

# The last three have as high a beta, but in a thin strip, on islands, or for a few points.
@test "a hopeless model is refused before it runs, and no other" {
    for model in '2000 0.05 -w unit' '700 0.05 --expand inf -w disc:1' '2000 0.1 -w 0,1,0,1,0,1' \
        '9000*exp(-50*(x^2+y^2)) 0.05 -w disc:1' '40 2 --expand none -w unit'; do
        read -ra words <<<"$model"
        refuses 1 'would not end; run instead: rmh' rhardcore "${words[@]}"
    done
    refuses 1 'only in the plane' rpenttinen 9000 0 0.05 -w 0,1,0,1,0,1
    rhardcore 2000 0.05 --expand none -w 0,10,0,0.01 -s 1 | satisfies '.data | length > 60'
    rhardcore '9 * (x %% 3 < 0.8 & y %% 3 < 0.8)' 2 -w square:14 -s 1 | satisfies '.data | length > 15'
    rhardcore 8 2 --expand none -w unit -s 1 | satisfies '.data | length < 2'
}
