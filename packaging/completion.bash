# Bash completion for ravine. The program itself lists its commands, flags and templates.
# shellcheck shell=bash

# The values of a flag whose help ends in a list, such as "single or double".
_ravine_flag_values() {
    "$1" help | sed -En "s/ \([^)]*\)//g; s/^  $2 NAME  +(.*: )?(([^ ]+, )*[^ ]+) or ([^ ]+)$/\2 \4/p" |
        tr -d ,
}

# NAME= for each parameter of a template; once NAME= is typed, its choices.
_ravine_parameters() {
    local pattern='s/^  ([^ =]+=).*/\1/p'
    [ -z "$3" ] || pattern="s/^  $3=[^ ]* +([^ ]+\|[^ ]+) .*/\1/p"
    "$1" new "$2" -help | sed -En "$pattern" | tr '|' ' '
}

# Usage: _ravine_offers PROGRAM CURRENT KEY   KEY is the word that CURRENT may be the value of.
_ravine_offers() {
    local program=$1 current=$2 key=${3/#--/-}
    if ((COMP_CWORD == 1)); then
        "$program" help | sed -En 's/^  ravine ([^ ]+).*/\1/p'
        echo help
    elif [[ $current == -* ]]; then
        "$program" help | sed -En "s/^  (-[^ ]+).*/$([[ $current != --* ]] || echo -)\1/p"
    elif [[ $key =~ ^-[[:alnum:]_-]+$ ]]; then
        _ravine_flag_values "$program" "$key"
    elif [[ ${COMP_WORDS[1]} != new ]]; then
        return
    elif ((COMP_CWORD == 2)); then
        "$program" new | sed -En 's/^([a-z0-9_-]+): .*/\1/p'
    elif ((COMP_CWORD > 3)) && [[ $key =~ ^[[:alnum:]_]*$ ]]; then
        _ravine_parameters "$program" "${COMP_WORDS[2]}" "$key"
    fi
}

# With nothing to offer, bash completes file names.
_ravine() {
    local program=${COMP_WORDS[0]/#\~/$HOME} current=${COMP_WORDS[COMP_CWORD]} key=${COMP_WORDS[COMP_CWORD - 1]}
    if [[ $current == = ]]; then # bash makes a word of it
        current=
    elif [[ $key == = ]]; then
        key=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $key != -* ]]; then
        key=
    fi
    mapfile -t COMPREPLY < <(compgen -W "$(_ravine_offers "$program" "$current" "$key" 2>/dev/null)" -- "$current")
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}

complete -o default -F _ravine ravine
