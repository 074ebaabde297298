"""Freezes Bitrun into dist/bitrun, and makes this system's installers from that."""

import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import planner
from build_spec import notices, warming

HERE = Path(__file__).parent
BUILD, DIST = HERE.parent / "build", HERE.parent / "dist"
FROZEN, WORK = DIST / "bitrun", BUILD / "bitrun"
MOST_BYTES = 200_000_000


def freeze() -> None:
    places = ["--workpath", str(BUILD), "--distpath", str(DIST), str(HERE / "bitrun.spec")]
    options = ["--noconfirm", "--clean", "--log-level", "WARN"]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, *places], check=True)
    for file in (WORK / notices.FILE, HERE.parent / "LICENSE"):
        shutil.copyfile(file, FROZEN / file.name)


def portable() -> Path:
    def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
        return member.replace(uid=0, gid=0, uname="root", gname="root", deep=False)

    path = DIST / f"bitrun-{planner.__version__}-{sys.platform}-{platform.machine()}.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=3) as archive:
        archive.add(FROZEN, "bitrun", filter=anonymous)
    return path


def windows_installer() -> Path:
    path = DIST / f"bitrun-{planner.__version__}-setup.exe"
    values = {
        "VERSION": planner.__version__,
        "SOURCE": FROZEN,
        "ICON": WORK / "bitrun.ico",
        "OUT": path,
    }
    defines = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run(["makensis", "-V2", "-WX", *defines, HERE / "windows/installer.nsi"], check=True)
    return path


def main() -> None:
    tools = {"linux": ("strip", "readelf", "dpkg-deb"), "win32": ("makensis",)}.get(sys.platform)
    if tools is None:
        sys.exit("Installers are built on Debian, Ubuntu or Windows.")
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        sys.exit(f"Building needs {', '.join(missing)} on the PATH: see docs/contributing.md.")
    print("Freezing, which takes a few minutes ...", flush=True)
    freeze()
    warming.warm(FROZEN)
    if sys.platform == "win32":
        made = [windows_installer()]
    else:
        from build_spec import debian

        made = [debian.build(FROZEN, BUILD / "deb", DIST), portable()]
    for path in made:
        print(f"{path}  {path.stat().st_size / 1e6:.0f} MB")
    if made[0].stat().st_size > MOST_BYTES:
        sys.exit(f"{made[0].name} is over its limit of {MOST_BYTES // 10**6} MB.")


if __name__ == "__main__":
    main()
