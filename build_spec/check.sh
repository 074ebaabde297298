#!/usr/bin/env bash
# Tries the built package as a user gets it: unpacked from the .deb, read-only, with no Python on
# the PATH, not as root, and with a space and an accent in the home folder's name.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
home="$scratch/Zoë Bérubé"
mkdir -p "$home/elsewhere"
dpkg-deb --extract "$(ls -t dist/bitrun_*.deb | head -n 1)" "$scratch/root"
chmod -R a-w "$scratch/root"
chmod a+rx "$scratch"

user=()
if [ "$(id -u)" = 0 ]; then
    chown -R nobody "$home"
    user=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
fi
frozen() {
    "${user[@]}" env -i -C "$1" HOME="$home" PATH="$scratch/root/usr/bin" "${@:2}"
}

frozen "$home" bitrun self-test
compiled=$(find "$home/.cache/bitrun/kernels" -type f -printf '%p %T@\n' | sort)
frozen "$home/elsewhere" bitrun-gui --self-test window.png
test -s "$home/elsewhere/window.png"
if [ "$compiled" != "$(find "$home/.cache/bitrun/kernels" -type f -printf '%p %T@\n' | sort)" ]; then
    echo "A second launch, from another folder, compiled again." >&2
    exit 1
fi

# The Windows installer cannot be run here, but its script can be compiled around stand-in files.
mkdir "$scratch/windows"
cp LICENSE "$scratch/windows"
icon=$(.venv/bin/python -c 'import sys; from pathlib import Path; from build_spec import contents
print(contents.windows_icon(Path(sys.argv[1])))' "$scratch")
makensis -V2 -WX -DVERSION=0 -DSOURCE="$scratch/windows" -DICON="$icon" -DOUT="$scratch/bitrun.exe" \
    build_spec/windows/installer.nsi
echo "The package works, and the Windows installer's script compiles."
