load common

EXAMPLES=$ROOT/share/examples
export SIZE=5
export PARALLEL_HOME=$BATS_FILE_TMPDIR/parallel

single_run() {
    rthomas 50 0.02 20 -w unit --seed 1 --nsim $((8 * SIZE)) | rthin 'exp(-x)' --seed 2
}

# usage: sabotage TOOL COMMAND
# Puts a stand-in for the tool in ./sabotaged, in which the command can run the real one as real.
sabotage() {
    mkdir -p sabotaged
    printf '#!/bin/sh\nreal() { "%s" "$@"; }\n%s\n' "$(command -v "$1")" "$2" >"sabotaged/$1"
    chmod +x "sabotaged/$1"
}

@test "shards under GNU parallel are the single run, also after one is killed" {
    # shellcheck disable=SC2016 # for the stand-in
    sabotage rthomas 'case "$*" in *"--first 11") real "$@" | sed -n 1,2p; kill -9 $$ ;; esac; real "$@"'
    PATH=$PWD/sabotaged:$PATH run ! "$EXAMPLES/shards/with-parallel"
    [ ! -e study.jsonl ]
    [ ! -e shard-0003.jsonl ]
    [ -e shard-0004.jsonl ]
    "$EXAMPLES/shards/with-parallel"
    single_run | same - study.jsonl
}

@test "the Slurm script's jobs make the single run, with a stand-in for sbatch" {
    mkdir bin
    cat >bin/sbatch <<'END'
#!/usr/bin/env bash
tasks=1
[[ $* =~ --array\ 1-([0-9]+) ]] && tasks=${BASH_REMATCH[1]}
for task in $(seq "$tasks"); do SLURM_ARRAY_TASK_ID=$task sh -c "${*: -1}" || exit; done
echo 7
END
    chmod +x bin/sbatch
    PATH=$PWD/bin:$PATH "$EXAMPLES/shards/with-slurm"
    single_run | same - study.jsonl
}

@test "the power study gives one table under make -j, also after an interrupt" {
    study() {
        mkdir -p "$1"
        MAKEFLAGS='' make -s -C "$1" -f "$EXAMPLES/power/Makefile" SCALES='0.01 5' SIZES=5 TRIALS=4 NSIM=39 "$2"
    }
    study plain -j1
    sabotage ppenvelope 'real "$@"; [ -e once ] && kill -INT 0; touch once'
    export -f study
    EXAMPLES=$EXAMPLES PATH=$PWD/sabotaged:$PATH run ! setsid -w env --default-signal=INT bash -c 'study broken -j2'
    [ ! -e broken/power.csv ]
    study broken -j2
    same plain/power.csv broken/power.csv
    is 0.01,5,4,1 "$(sed -n 2p plain/power.csv)"
    [[ $(sed -n 3p plain/power.csv) == 5,5,4,0* ]]
}

@test "with-parallel works from a path with a space" {
    cp -R "$EXAMPLES/shards" 'my study'
    'my study/with-parallel'
    single_run | same - study.jsonl
}
