"""Third-party notices, from the files that are really in the frozen folder."""

import os
import platform
import re
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

from build_spec.elf import SYSTEM_FOLDERS, package_of

FILE = "THIRD-PARTY-NOTICES.txt"
_LICENCE_FILE = re.compile(r"(LICEN[CS]E|COPYING|NOTICE|COPYRIGHT)(?!.*\.pyc?$)", re.IGNORECASE)

_QT = """\
Bitrun uses Qt and Qt for Python (PySide6 and Shiboken) {version}, copyright The Qt Company Ltd and
other contributors, under version 3 of the GNU Lesser General Public License. That licence and the
GNU General Public License, which it extends, follow.

The libraries are unmodified and dynamically linked. You may replace them with other compatible
versions: they are in _internal/PySide6 and _internal/shiboken6, beside the programs. Nothing in
Bitrun's licence restricts modifying them, or reverse engineering to debug such changes.

Their complete source, with the notices of the code that comes with Qt, such as ICU, is at
    https://download.qt.io/archive/qt/
    https://download.qt.io/official_releases/QtForPython/
"""


def write(target: Path, sources: Sequence[Path], places: Sequence[str]) -> None:
    """``sources`` are the bundled files' origins, and ``places`` their names in the folder."""
    sections = [
        *map(_distribution, _bundled(places)),
        _python(),
        *_system_libraries(sources),
        _qt(),
    ]
    contents = "\n".join(f"    {title}" for title, _ in sections)
    rule = "=" * 100
    body = "".join(f"\n\n{rule}\n{title}\n{rule}\n\n{text.strip()}" for title, text in sections)
    target.write_text(f"Bitrun includes the following.\n\n{contents}{body}\n", encoding="utf-8")


def _bundled(places: Sequence[str]) -> list[metadata.Distribution]:
    """A distribution is bundled if one of its files is, perhaps compiled."""
    present = {Path(place).as_posix().removesuffix("c") for place in places}
    found = {
        each.name.lower(): each
        for each in metadata.distributions()
        if any(file.as_posix() in present for file in each.files or ())
    }
    # Each program begins with PyInstaller's bootloader.
    found["pyinstaller"] = metadata.distribution("pyinstaller")
    return [found[name] for name in sorted(found) if name != "bitrun"]


def _distribution(package: metadata.Distribution) -> tuple[str, str]:
    about: Any = package.metadata.json
    classes = [
        each.split("::")[-1].strip() for each in about.get("classifier", ()) if "License ::" in each
    ]
    stated = str(about.get("license_expression") or about.get("license") or ", ".join(classes))
    links = [about["home_page"]] if "home_page" in about else about.get("project_url", ())
    files = (
        Path(str(file.locate())) for file in package.files or () if _LICENCE_FILE.match(file.name)
    )
    texts = dict.fromkeys(_text(file) for file in files if file.is_file())
    if not texts and not stated:
        raise SystemExit(f"{package.name} is bundled, and states no licence")
    if not texts:
        stated += "\nThe licence's text is at https://spdx.org/licenses/, and the source at:"
    return f"{package.name} {package.version}", "\n\n".join([stated, "\n".join(links), *texts])


def _python() -> tuple[str, str]:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    licence = next(place / "LICENSE.txt" for place in places if (place / "LICENSE.txt").is_file())
    return f"Python {platform.python_version()}", _text(licence)


def _system_libraries(sources: Sequence[Path]) -> Iterator[tuple[str, str]]:
    own = (file for file in sources if str(file).startswith(SYSTEM_FOLDERS))
    for package in sorted({package_of(file.name) for file in own if file.name.startswith("lib")}):
        yield package, _text(Path("/usr/share/doc", package, "copyright"))


def _qt() -> tuple[str, str]:
    """Qt's wheels carry no licence texts, so they come from a folder on the building computer."""
    folder = Path(os.environ.get("BITRUN_LICENCE_TEXTS", "/usr/share/common-licenses"))
    texts = [folder / "LGPL-3", folder / "GPL-3"]
    if not all(text.is_file() for text in texts):
        raise SystemExit("set BITRUN_LICENCE_TEXTS to a folder with the files LGPL-3 and GPL-3")
    statement = _QT.format(version=metadata.version("PySide6-Essentials"))
    return "Qt and Qt for Python", "\n\n".join([statement, *map(_text, texts)])


def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace").strip()
