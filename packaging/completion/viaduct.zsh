#compdef viaduct
# The options come from the program's own help.
if (( CURRENT == 2 )); then
  compadd -- prove check explore split trace parse --help --version
elif [[ $words[CURRENT-1] == --tune ]]; then
  compadd -S '' -- $($words[1] --tune help | grep -o '^[a-z-]*=')
elif [[ $PREFIX == -* ]]; then
  compadd -- $($words[1] $words[2] --help | grep -o '^  --[a-z-]*')
else
  _files
fi
