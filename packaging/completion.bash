# shellcheck shell=bash
# Bash completion for edgedenoise. The program names its own commands, options and filters. Anything else is a file.
_edgedenoise() {
  local program=$1 word=$2 previous=$3 choices=''
  if [[ $previous == -f || $previous == --filter ]]; then
    choices=$("$program" filters 2>/dev/null | sed -n 's/^\([a-z][a-z-]*\)  .*/\1/p')
    if [[ $word == *,* ]]; then
      mapfile -t COMPREPLY < <(compgen -P "${word%,*}," -W "$choices" -- "${word##*,}")
      return
    fi
  elif ((COMP_CWORD == 1)); then
    choices=$("$program" '[suggest:0]' '' 2>/dev/null | grep '^[a-z]\|^--')
  elif [[ $word == -* ]]; then
    local line="${COMP_WORDS[1]} --"
    choices=$("$program" "[suggest:${#line}]" "$line" 2>/dev/null)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _edgedenoise edgedenoise
