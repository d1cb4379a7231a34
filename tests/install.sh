#!/bin/sh
# Usage: install.sh BUILD_FOLDER
# Installs into a scratch prefix, and proves an example there with the program and the library.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$1" --prefix "$scratch/usr" >/dev/null
cd "$scratch"
examples=usr/share/doc/viaduct/examples

usr/bin/viaduct prove $examples/two-phase/TwoPhase.tla | grep '^proved: Consistent'

PKG_CONFIG_PATH=$(dirname "$(find "$scratch" -name viaduct.pc)")
export PKG_CONFIG_PATH
cc $examples/library/prove.c $(pkg-config --cflags --libs viaduct) -o prove
LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./prove $examples/two-phase/TwoPhase.tla | grep '^proved: Consistent'

for option in $(usr/bin/viaduct --help | grep -o '^  --[a-z-]*'); do
  sed 's/\\-/-/g' usr/share/man/man1/viaduct.1 | grep -q -e "$option" ||
    { echo "the man page lacks $option"; exit 1; }
done

for page in $(find usr/share/doc/viaduct -name '*.md'); do
  for target in $(grep -o '\]([A-Za-z0-9./_-]*[)#]' "$page" | sed 's/^](//; s/.$//'); do
    [ -e "$(dirname "$page")/$target" ] || { echo "$page links to $target, which is absent"; exit 1; }
  done
done

completed=$(bash -c '. usr/share/bash-completion/completions/viaduct
  COMP_WORDS=(viaduct prove --glo) COMP_CWORD=2; _viaduct usr/bin/viaduct; echo "${COMPREPLY[*]}"')
[ "$completed" = --global ] || { echo "completion gave '$completed'"; exit 1; }
