#!/bin/sh
# Adds NWFS Scheduler to this user's application menu. Run it again after moving the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
menu="${XDG_DATA_HOME:-$HOME/.local/share}/applications"
# A desktop entry unescapes its command twice, and reads % as a placeholder.
program=$(printf '%s/nwfs-gui' "$here" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')

mkdir -p "$menu"
{
    grep -v -e '^Exec=' -e '^Icon=' "$here/nwfs-scheduler.desktop"
    printf 'Exec="%s" %%f\nIcon=%s/nwfs-scheduler.svg\n' "$program" "$here"
} > "$menu/nwfs-scheduler.desktop"
echo "Added NWFS Scheduler to the application menu: $menu/nwfs-scheduler.desktop"
