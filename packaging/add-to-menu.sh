#!/bin/sh
# Puts Searoom in this user's application menu. Run it again if you move this folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
menu=${XDG_DATA_HOME:-$HOME/.local/share}/applications
mkdir -p "$menu"
{
    grep -v -e '^Exec=' -e '^Icon=' "$here/searoom.desktop"
    printf 'Exec="%s/searoom" %%f\nIcon=%s/searoom.png\n' "$(printf %s "$here" | sed 's/["`$]/\\\\&/g; s/%/%%/g')" "$here"
} > "$menu/searoom.desktop"
echo "Added $menu/searoom.desktop"
