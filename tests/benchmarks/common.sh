# What the sections share. Each sources this first, and is then in its own folder.
set -euo pipefail
: "${REENACT:?tests/bench runs this}"
cd "$(dirname "$0")"
project=$(realpath ../../..)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PYTHONDONTWRITEBYTECODE=1
# The interpreter itself, since a launcher in front of it would count as its time.
python=$(python3 -c 'import sys; print(sys.executable)')

packages() {
    "$project/tests/install-packages" "$@"
}

# Makes $python an interpreter that has these packages of PyPI.
peers() {
    local venv=$project/target/bench-venv
    packages python3-venv
    [[ -x $venv/bin/python ]] || "$python" -m venv "$venv"
    python=$venv/bin/python
    "$python" -m pip install --quiet --disable-pip-version-check "$@"
}

# Prints the CPU seconds, user and system, that a command takes. Its output goes to $scratch/$1.
cpu_seconds() {
    local TIMEFORMAT='%3U %3S'
    { time "${@:2}" > "$scratch/$1"; } 2>&1 | awk '{ print $1 + $2 }'
}

least() {
    sort -g | sed -n 1p
}

# Prints the least CPU time of the command before `--` and that of the one after, run in turns.
race() {
    local ours=()
    while [[ $1 != -- ]]; do ours+=("$1") && shift; done
    for _ in $(seq "${RUNS:-5}"); do
        echo "$(cpu_seconds ours "${ours[@]}") $(cpu_seconds theirs "${@:2}")"
    done > "$scratch/times"
    [[ -s $scratch/ours ]] && diff "$scratch/ours" "$scratch/theirs" >&2 || return
    echo "$(cut -d ' ' -f 1 "$scratch/times" | least) $(cut -d ' ' -f 2 "$scratch/times" | least)"
}

# Builds this folder's scripts, whose extension is given, and races each against its Python twin.
against_cpython() {
    "$REENACT" build . -o "$scratch/scripts"
    printf '%-12s %9s %14s %8s\n' program reenact "$("$python" --version)" faster
    for twin in *.py; do
        times=$(race "$scratch/scripts" run "${twin%.py}.$1" -- "$python" "$twin")
        echo "${twin%.py} $times"
    done | tee "$scratch/table" |
        awk '{ printf "%-12s %7.3f s %12.3f s %7.1fx\n", $1, $2, $3, $3 / $2 }'
}
