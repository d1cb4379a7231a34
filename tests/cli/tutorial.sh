#!/bin/sh
# Usage: tutorial.sh PROGRAM PROJECT_FOLDER
# Runs the commands of docs/tutorial.md in a scratch folder, and compares their verdicts.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$2/examples" "$scratch"
PATH=$(dirname "$1"):$PATH
cd "$scratch"
sed -n '/^```sh$/,/^```$/{/^```/!p}' "$2/docs/tutorial.md" | sh >output || true
verdicts=$(grep -o '^[a-z-]*:' output | sed 's/finite/unknown/' | tr -d '\n')
[ "$verdicts" = ok:violated:proved:proved:proved:proved:proved:unknown:proved:unknown:proved: ] &&
  grep -q '^The given lemma Mine is false' output || { cat output; exit 1; }
