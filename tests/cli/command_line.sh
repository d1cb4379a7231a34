#!/bin/sh
# Usage: command_line.sh PROGRAM CASES_FOLDER
# The program as a shell sees it: streams, exit codes and signals.
set -u
viaduct=$1
cd "$2" || exit 1
failures=0

# expect CODE PATTERN ARGUMENTS...: the pattern is sought on standard output.
expect() {
  code=$1 pattern=$2
  shift 2
  output=$("$viaduct" "$@" 2>/dev/null)
  actual=$?
  if [ $actual != "$code" ] || ! printf '%s\n' "$output" | grep -q -e "$pattern"; then
    echo "viaduct $*: exit $actual, wanted $code and '$pattern' in: $output"
    failures=$((failures + 1))
  fi
}

expect 0 '^viaduct [0-9]' --version
expect 0 '--syntax-only' parse --help
expect 2 'no command was given' --json
expect 2 'unknown command' proof paper/TwoPhase.tla --json
expect 2 'unknown option --glob' prove paper/TwoPhase.tla --glob --json
expect 2 '--plan needs a value' prove paper/TwoPhase.tla --plan --json
expect 2 'does not apply to' explore paper/TwoPhase.tla --compose --json
expect 2 'exclude each other' prove paper/TwoPhase.tla --compose --global --json
expect 2 'number of seconds' prove paper/TwoPhase.tla --timeout=1s --json
expect 2 'unexpected argument' prove paper/TwoPhase.tla paper/ToyTwoPhase.tla --json
expect 0 '^together-share=0.75 (0 to 1)' --tune help
expect 2 'no parameter' prove paper/TwoPhase.tla --tune nothing=1 --json
expect 2 'a number from 0 to 1' prove paper/TwoPhase.tla --tune together-share=2 --json
expect 0 '^  smt-queries  *[1-9]' prove paper/ToyTwoPhase.tla --stats
expect 0 '^proved: .*but the PlusCal translation is stale' prove faults/Stale.tla
expect 11 '^deadlock' explore faults/EnabledFilter.tla --deadlock
expect 150 '"line": 21' parse files/Misspelt.tla --json
expect 150 '^$' parse files/Misspelt.tla
expect 0 '^ok: Always holds' trace plans/ToyTwoPhase.tla --plan=plans/temporal.plan \
  --formula Always plans/all.trace
expect 12 '"#meta"' explore plans/EagerCommit.tla -I paper --json
expect 4 'out of memory' explore paper/StaticRaft.tla --memory 1

# With no bound, this search never ends by itself.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
printf 'INIT Init NEXT Next\n' >"$scratch/Endless.cfg"
endless="explore traps/PastConstraint.tla --config $scratch/Endless.cfg"
expect 4 'out of time' $endless --timeout 0.2

"$viaduct" $endless --timeout 60 >"$scratch/out" 2>"$scratch/progress" &
while kill -0 $! && [ ! -s "$scratch/progress" ]; do sleep 0.1; done
kill -TERM $!
wait $!
[ $? = 4 ] && grep -q interrupted "$scratch/out" || { echo "no answer after a signal"; exit 1; }

exit $failures
