#!/bin/sh
# Adds the menu entry and the .rrap file type for this user. The app stays in this folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
{
    grep -v '^Exec=' "$here/rrap-desktop.desktop"
    printf 'Exec="%s/rrap-desktop" %%f\n' "$here"
} > "$data/applications/rrap-desktop.desktop"
cp "$here/rrap-desktop.xml" "$data/mime/packages/"
cp "$here/rrap-desktop.svg" "$data/icons/hicolor/scalable/apps/"
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime" 2> /dev/null; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
echo "RRAP Desktop is now in the applications menu."
