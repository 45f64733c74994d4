# Sourced with the name of a folder beside it: builds the scripts there, and goes there.

if [[ -z ${REENACT:-} ]]; then
    cargo build --locked --release
    REENACT=$(realpath "${CARGO_TARGET_DIR:-target}/release/reenact")
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "tests/benchmarks/$1"
"$REENACT" build . -o "$scratch/scripts"
python=$(python3 -c 'import sys; print(sys.executable)')

# Prints the seconds that a command takes, and leaves its output in $scratch/output.
seconds() {
    local TIMEFORMAT='%3U %3S'
    for _ in $(seq "${RUNS:-5}"); do
        { time "$@" > "$scratch/output"; } 2>&1
    done | awk 'NR == 1 || $1 + $2 < least { least = $1 + $2 } END { print least }'
}

# Times each Python program against the script of its name, whose extension is given.
against_cpython() {
    printf '%-12s %9s %14s %8s\n' program reenact "$("$python" --version)" faster
    for twin in *.py; do
        name=${twin%.py}
        ours=$(seconds "$scratch/scripts" run "$name.$1")
        mv "$scratch/output" "$scratch/ours"
        theirs=$(seconds "$python" "$twin")
        diff "$scratch/ours" "$scratch/output"
        awk '{ printf "%-12s %7.3f s %12.3f s %7.1fx\n", $1, $2, $3, $3 / $2 }' <<< "$name $ours $theirs"
    done
}
