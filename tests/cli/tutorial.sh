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
verdicts=$(grep -o '^[a-z-]*:' output | tr -d '\n')
[ "$verdicts" = ok:violated:proved:proved:proved:proved:proved: ] || { cat output; exit 1; }
