// Each script only hands the line to `palm completion suggest`, so it never goes stale.

export const BASH = `# palm completion for bash
_palm() {
  local line=\${COMP_LINE:0:COMP_POINT} words=() word= quote= character index
  # COMP_WORDS is also split at = and :, and keeps its quotes, so the line is read afresh.
  for ((index = 0; index < \${#line}; index++)); do
    character=\${line:index:1}
    if [[ $character == "$quote" ]]; then quote=
    elif [[ $character == '\\' && $quote != "'" ]]; then word+=\${line:(++index):1}
    elif [[ $quote ]]; then word+=$character
    elif [[ $character == [\\"\\'] ]]; then quote=$character
    elif [[ $character != [[:space:]] ]]; then word+=$character
    elif [[ \${line:index-1:1} != [[:space:]] ]]; then words+=("$word"); word=
    fi
  done
  # Readline replaces only what follows the last = or :.
  local kept= kind value
  [[ ! $quote && $word == *[=:]* ]] && kept=\${word%"\${2//\\\\/}"}
  [[ $quote ]] && kept=\${word%"$2"}
  COMPREPLY=()
  {
    read -r kind
    while IFS=$'\\t' read -r value _; do
      value=\${value:\${#kept}}
      case $quote in
        "'") value=\${value//\\'/\\'\\\\\\'\\'} ;;
        '"') [[ $value == *[\\"\\$\\\`\\\\!]* ]] && continue ;;
        *) printf -v value %q "$value" ;;
      esac
      COMPREPLY+=("$value")
    done
  } < <(command palm completion suggest -- "\${words[@]:1}" "$word" 2>/dev/null)
  if [[ $kind == files ]]; then compopt -o default; fi
}
complete -F _palm palm
`;

export const ZSH = `#compdef palm
_palm() {
  local -a lines described
  local line ret=1 typed=\${(Q)PREFIX} lead=
  lines=("\${(@f)$(command palm completion suggest -- "\${(@Q)words[2,CURRENT-1]}" "$typed" 2>/dev/null)}")
  [[ $typed == --*=* ]] && lead=\${typed%%=*}= && compset -P 1 '*='
  for line in "\${(@)lines[2,-1]}"; do
    line=\${\${\${line#$lead}//\\\\/\\\\\\\\}//:/\\\\:}
    described+=("\${line/$'\\t'/:}")
  done
  _describe palm described -M 'm:{a-zA-Z}={A-Za-z}' && ret=0
  [[ $lines[1] == files ]] && _files && ret=0
  return ret
}
# Loaded from fpath, this file is the body of the function.
if [[ $funcstack[1] == _palm ]]; then _palm "$@"; else compdef _palm palm; fi
`;

export const FISH = `# palm completion for fish
function __palm_complete
    set -l words (commandline -opc)
    set -l token (commandline -ct)
    set -l typed (string unescape -- "$token"; or echo "$token")
    set -e words[1]
    set -l lines (command palm completion suggest -- $words "$typed" 2>/dev/null)
    if test "$lines[1]" = files
        # A command that has no completions gets fish's own for files.
        complete -C "__palm_files $token"
    end
    set -e lines[1]
    string join \\n -- $lines
end
complete -c palm -e
complete -c palm -f -a '(__palm_complete)'
`;
