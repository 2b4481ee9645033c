load common

# usage: estimate PARAMETER [FILE]
estimate() {
    jq --arg name "$1" '.data[] | select(.[0] == $name)[1]' "${@:2}"
}

fit_trees() {
    ppfit poisson --trend elev -D elev=@elev.asc -w "$DATA/plot.geojson" "$DATA/trees.csv"
}

@test "fits agree with plain calculations" {
    law fit poisson peak pseudolikelihood
}

@test "every model's parameters are recovered" {
    long_law fit clustering gibbs
}

@test "95% intervals cover 95%" {
    long_law fit coverage
}

@test "a range is searched, and its limit is owned up to" {
    rstrauss 500 0.2 0.03 -w square:3 -s 1 >a
    ppfit 'strauss(r=0.01:0.05)' a -j1 >fit
    estimate r fit | satisfies '. - 0.03 | fabs < 0.001'
    ppfit 'strauss(r=0.01:0.05)' a -j3 | same - fit
    ppfit -q 'hardcore(hc=0:1e-4)' a | satisfies '.problem | test("hc is on a limit")'
}

@test "types are sorted unless they are given, and are simulated by name" {
    rmpoispp 100,400 --types 'red oak,ash' -w unit -s 1 >a
    model='multihard(hradii=[[1e-5,1e-5],[1e-5,1e-5]])'
    ppfit "$model" a >sorted
    ppfit "$model" a --types 'red oak,ash' >given
    { estimate 'beta[1]' sorted && estimate 'beta[2]' given; } |
        satisfies -s '.[0] > 300 and (.[0] - .[1] | fabs < 1e-3)'
    rfitted -q given -s 1 | satisfies '[.data[][2]] | group_by(.) | map([.[0], length > 250]) ==
        [["ash", true], ["red oak", false]]'
    jq -c '.data[][2] |= sub("ash"; "5\" ash, old")' a >quoted
    refuses 0 'has a double quote' ppfit "$model" quoted -o numbered.json
    rfitted -q numbered.json -s 1 | satisfies '[.data[][2]] | unique == [1, 2]'
}

@test "a mask is the same window as its outline" {
    ppimage 'ifelse(x < 0.5 & y < 0.5, log(-1), 1)' -q -w unit --dim 4 -o mask.asc
    rstrauss 300 0.5 0.03 -w mask.asc -s 1 -q -f csv >a.csv
    for model in poisson 'strauss(r=0.03)'; do
        for window in mask.asc 'POLYGON((.5 0,1 0,1 1,0 1,0 .5,.5 .5,.5 0))'; do
            ppfit "$model" --trend x -w "$window" a.csv | estimate x
        done | satisfies -s 'length == 2 and (.[0] - .[1] | fabs < 1e-6)'
    done
}

@test "an unsound fit says so in a warning, in the record and in a table" {
    rhardcore 200 0.05 -w unit -s 1 >regular
    rthomas 10 0.02 10 -w unit -s 1 >clustered
    refuses 0 'Poisson limit' ppfit thomas regular
    refuses 0 'Poisson limit' ppfit lgcp --method palm regular
    refuses 0 'gamma is on its limit, 0' ppfit 'strauss(r=0.04)' regular
    refuses 0 'describes no process' ppfit 'strauss(r=0.04)' clustered
    runifpoint 50 -w 0,0.5,0,1 -s 1 -f csv >left.csv
    refuses 0 '"x>0.5" grows without limit' ppfit poisson --trend 'y,x>0.5' -w unit left.csv
    is unsound,1,NA "$(ppfit -q thomas regular -f csv | tail -1)"
    ppfit -q thomas regular >limit
    satisfies '.sound == false and .model.tool == "rpoispp"' limit
    refuses 0 'the fit is unsound' rfitted limit
    ppfit -q 'strauss(r=0.04)' clustered >nothing
    refuses 1 'describes no process' rfitted nothing
}

@test "what cannot be fitted is named" {
    runifpoint 50 -w unit -s 1 >a
    ppimage 'sqrt(x - 0.5)' -q -w unit --dim 4 -o half.asc
    refuses 1 '"x+y" is collinear' ppfit poisson --trend x,y,x+y a
    refuses 1 '"x>2" is constant' ppfit thomas --trend 'x>2' a
    refuses 1 'on missing pixels' ppfit -q poisson --trend @half.asc a
    refuses 1 'log(x-0.5) is not a number' ppfit poisson --trend 'log(x-0.5)' a
    refuses 1 'hard core' ppfit 'hardcore(hc=0.1)' a
    refuses 1 'the interaction reaches 0.6' ppfit 'strauss(r=0.6)' a
    refuses 1 'too few points' ppfit thomas <(runifpoint 2 -w unit)
    refuses 1 'no column' ppfit 'multihard(hradii=[[0,0],[0,0]])' a
    refuses 2 'r is missing' ppfit 'strauss()' a
    refuses 2 'a range must rise' ppfit 'strauss(r=2:1)' a
    refuses 2 'with its distances' ppfit strauss a
    refuses 2 '--rmax is only for' ppfit poisson --rmax 1 a
}

@test "one pattern without a fit gets NA, and the rest go on with their keys" {
    printf 'n\n30\n0\n40\n' | runifpoint --params - -w unit -s 1 >three
    refuses 0 'sim 2: there is no fit: there are too few points' ppfit poisson three -o fits.json
    is '30 null 40' "$(estimate intercept fits.json | jq 'values |= (exp | round)' | xargs)"
    refuses 0 'it is left out' rfitted fits.json -N 2 -s 1 -o again.json
    is '[1,30] [2,30] [5,40] [6,40]' "$(jq -c '[.sim, .keys.n]' again.json | xargs)"
}

@test "rfitted draws from the model of the fit's command, in any window" {
    rthomas 40 0.02 '5*exp(x)' -w disc:0.5 -s 1 >clustered
    rstrauss '300*exp(x)' 0.5 0.03 -w unit -s 1 >regular
    for case in 'clustered cauchy' 'clustered lgcp' 'regular strauss(r=0.03)' 'regular geyer(r=0.03,sat=1)'; do
        ppfit "${case#* }" --trend x "${case% *}" >fit
        { rfitted -q fit -N 12 -s 1 && sh -c "$(jq -r .command fit) -N 12 -s 1" && cat "${case% *}"; } |
            jq '.data | length' | satisfies -s '(.[:12], .[12:24] | add / 12) / .[24] - 1 | fabs < 0.2'
    done
    refuses 0 Metropolis-Hastings rfitted fit
    refuses 1 'no closed form' rfitted fit --lambda-only
    ppfit poisson regular >fit
    reproducible rfitted fit
    rfitted fit -w square:10 -s 1 | cat - regular | jq '.data | length' |
        satisfies -s '.[0] / .[1] - 100 | fabs < 2'
    is "$(jq '.data | length' regular)" \
        "$(rfitted fit --lambda-only --dim 1 | jq '.data[0][0] | round')"
}

@test "a fit finds its images after a move, and notices a change" {
    mkdir study
    cp "$DATA/elev.asc" study
    (cd study && fit_trees >fit.json && rfitted fit.json -s 1 -f csv) >wanted
    rfitted -s 1 -f csv <study/fit.json | same - wanted
    mv study moved
    ppimage 100 -w "$DATA/elev.asc" -o elev.asc
    rfitted -s 1 -f csv moved/fit.json | same - wanted
    refuses 0 'elev.asc is not the image' rfitted <moved/fit.json
    rm elev.asc
    refuses 1 'name it with -D elev=@FILE' rfitted <moved/fit.json
    rfitted -s 1 -f csv -D elev=@moved/elev.asc <moved/fit.json | same - wanted
}

@test "a term may be a path, or a name that needs quotes" {
    cp "$DATA/elev.asc" .
    fit_trees | rfitted -s 1 -f csv >wanted
    for term in @elev.asc 'my elev'; do
        # shellcheck disable=SC2016 # the back quotes are the expression's
        ppfit poisson --trend "$term" -D '`my elev`=@elev.asc' -w "$DATA/plot.geojson" "$DATA/trees.csv" |
            rfitted -s 1 -f csv | same - wanted
    done
}

@test "a fit is data, and a table of it is not enough" {
    rthomas 20 0.02 8 -w unit -s 1 | ppfit thomas >fit
    jq -c '.command = "touch ran"' fit | rfitted >points
    refuses 1 '"output" is not as ppfit' rfitted <(jq -c '.model.arguments.output = "ran"' fit)
    refuses 1 'not as ppfit' rfitted <(jq -c '.model.tool = "touch"' fit)
    [ ! -e ran ]
    refuses 1 'a table keeps the estimates' rfitted <(ppconvert -f csv fit)
    refuses 1 'is not a fit' rfitted points
}
