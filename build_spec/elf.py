"""Which libraries a Linux binary needs, and which Debian package each comes from."""

import re
import subprocess
from functools import cache
from pathlib import Path

SYSTEM_FOLDERS = ("/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/")


def needed_by(file: Path) -> set[str]:
    """Empty for a file that is not a binary."""
    with file.open("rb") as content:
        if content.read(4) != b"\x7fELF":
            return set()
    return set(re.findall(r"\(NEEDED\).*\[(.+)\]", _output("readelf", "--dynamic", str(file))))


def package_of(library: str) -> str:
    """For a library's name, such as ``libEGL.so.1``."""
    path = _known_libraries().get(library)
    if path is None:
        raise SystemExit(f"{library} is needed, but is not installed on this computer")
    # With /lib merged into /usr/lib, dpkg knows a file under only one of its two names.
    plain = path.removeprefix("/usr")
    owners = _output("dpkg-query", "--search", plain, f"/usr{plain}")
    if not owners:
        raise SystemExit(f"no Debian package provides {path}")
    return owners.splitlines()[-1].split(":")[0]


@cache
def _known_libraries() -> dict[str, str]:
    lines = re.findall(r"(\S+) \(.*\) => (\S+)", _output("/sbin/ldconfig", "--print-cache"))
    return {name: path for name, path in reversed(lines) if path.startswith(SYSTEM_FOLDERS)}


def _output(*command: str) -> str:
    environment = {"LC_ALL": "C", "PATH": "/usr/bin:/bin"}
    return subprocess.run(command, capture_output=True, text=True, env=environment).stdout
