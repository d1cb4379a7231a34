# bash completion for viaduct. The options come from the program's own help.
_viaduct() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} pattern='*.tla'
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then
    mapfile -t COMPREPLY < <(compgen -W 'prove check explore split trace parse --help --version' -- "$word")
    return
  fi
  case $previous in
  --config) pattern='*.cfg' ;;
  --plan) pattern='*.plan' ;;
  --out | --include | -I) pattern=/ ;;
  --tune)
    compopt -o nospace 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "$("$1" --tune help | grep -o '^[a-z-]*=')" -- "$word")
    return
    ;;
  --inv | --property | --const | --vary | --with | --contract | --pin | --hint | --formula) return ;;
  --timeout | --memory | --jobs | --seed) return ;;
  *) [[ ${COMP_WORDS[1]} == trace ]] && pattern='*' ;;
  esac
  if [[ $word == -* ]]; then
    local options
    options=$("$1" "${COMP_WORDS[1]}" --help | grep -o '^  --[a-z-]*')
    mapfile -t COMPREPLY < <(compgen -W "$options" -- "$word")
  else
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -o plusdirs -f -X "!$pattern" -- "$word")
  fi
}
complete -F _viaduct viaduct
