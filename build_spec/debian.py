"""The .deb, made from the frozen folder."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

import planner
from build_spec import notices
from build_spec.elf import needed_by, package_of
from gui.libraries import ALWAYS, FOR_X11
from planner.files import RESOURCES

_CONTROL = """\
Package: bitrun
Version: {version}
Architecture: {architecture}
Maintainer: The Bitrun authors
Installed-Size: {size}
Depends: {depends}
Section: science
Priority: optional
Description: drilling planner for mud motors
 Plans weight on bit, rotary speed and trips, so that a well takes the least
 time and its motors survive with the confidence asked for.
"""


def build(frozen: Path, stage: Path, dist: Path) -> Path:
    """It installs only under /opt and /usr, so removing it leaves every user's files alone."""
    shutil.rmtree(stage, ignore_errors=True)
    shutil.copytree(frozen, stage / "opt/bitrun", symlinks=True, copy_function=os.link)
    for source, place in {
        Path(__file__).parent / "linux/bitrun.desktop": "applications/bitrun.desktop",
        RESOURCES / "icon.svg": "icons/hicolor/scalable/apps/bitrun.svg",
        frozen / "LICENSE": "doc/bitrun/copyright",
        frozen / notices.FILE: f"doc/bitrun/{notices.FILE}",
    }.items():
        (stage / "usr/share" / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, stage / "usr/share" / place)
    for folder in ("usr/bin", "DEBIAN"):
        (stage / folder).mkdir()
    for program in ("bitrun", "bitrun-gui"):
        (stage / "usr/bin" / program).symlink_to(f"../../opt/bitrun/{program}")

    files = [file for file in frozen.rglob("*") if file.is_file() and not file.is_symlink()]
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    control = _CONTROL.format(
        version=planner.__version__,
        architecture=architecture,
        size=sum(file.stat().st_size for file in files) // 1024,
        depends=", ".join(_depends(frozen, files)),
    )
    (stage / "DEBIAN/control").write_text(control, encoding="utf-8")
    subprocess.run(["chmod", "-R", "u=rwX,go=rX", stage], check=True)
    package = dist / f"bitrun_{planner.__version__}_{architecture}.deb"
    options = ["--root-owner-group", "-Zxz", "-z2", "--build"]
    subprocess.run(["dpkg-deb", *options, stage, package], check=True)
    return package


def _depends(frozen: Path, files: list[Path]) -> list[str]:
    """Whatever the bundled binaries link to and the bundle does not hold, and a font."""
    held = {file.name for file in frozen.rglob("*.so*")}
    wanted = {library for file in files for library in needed_by(file)} - held
    packages = {*map(package_of, wanted), *ALWAYS.values(), *FOR_X11.values(), "fonts-dejavu-core"}
    return [f"libc6 (>= {platform.libc_ver()[1]})", *sorted(packages - {"libc6"})]
