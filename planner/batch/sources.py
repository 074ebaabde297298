"""Which files a batch plans, and what their results are called."""

import hashlib
import os
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from planner.errors import InputError, one_line

SUMMARY = "summary"


@dataclass(frozen=True)
class Source:
    path: Path
    label: str
    """The path below the folder that all the batch's files share."""
    name: str
    """Of its results, without an extension."""


def find_sources(paths: Iterable[Path], out: Path) -> list[Source]:
    """Each file once, in an order and with names that the order of `paths` does not affect."""
    found = sorted({_located(each) for path in paths for each in _files(path, out)}, key=str)
    # Reversed, so that of the links to one file the first is kept.
    files = sorted({os.path.realpath(each): each for each in reversed(found)}.values(), key=str)
    if not files:
        raise InputError.at((), "there are no project files (*.toml) in the folders given")
    namesakes = defaultdict(list)
    for file in files:
        namesakes[_folded(_plain(file.stem))].append(file)
    names = {}
    for stem, group in namesakes.items():
        for file, label in zip(group, _labels(group), strict=True):
            alone = len(group) == 1 and stem not in (SUMMARY, "")
            names[file] = _plain(file.stem) if alone else _qualified(file, label)
    labels = _labels(files)
    return [Source(file, label, names[file]) for file, label in zip(files, labels, strict=True)]


def _files(path: Path, out: Path) -> Iterator[Path]:
    """Whatever cannot be searched is given as it is, to fail as a job."""
    if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where access is denied)
        yield path
        return
    closed: list[OSError] = []
    results = os.path.realpath(out)
    for folder, folders, names in os.walk(path, onerror=closed.append):
        folders[:] = [each for each in folders if os.path.realpath(Path(folder, each)) != results]
        yield from (Path(folder, name) for name in names if name.lower().endswith(".toml"))
    yield from (Path(error.filename) for error in closed)


def _located(path: Path) -> Path:
    """An absolute path in which a link to a file keeps its own name."""
    return Path(os.path.realpath(path.parent), path.name)


def _labels(files: Sequence[Path]) -> list[str]:
    try:
        shared = os.path.commonpath([file.parent for file in files])
    except ValueError:  # They are on different drives.
        return [file.as_posix() for file in files]
    return [file.relative_to(shared).as_posix() for file in files]


def _qualified(file: Path, label: str) -> str:
    mark = hashlib.sha256(os.fsencode(label)).hexdigest()[:8]
    return "-".join(filter(None, [_plain(file.stem), _plain(Path(label).parent.name, 60), mark]))


def _plain(name: str, most_bytes: int = 150) -> str:
    return one_line(name).encode()[:most_bytes].decode(errors="ignore")


def _folded(name: str) -> str:
    """Names that some file system takes for the same are the same."""
    return unicodedata.normalize("NFC", name.casefold())
