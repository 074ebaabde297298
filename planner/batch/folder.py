"""The output folder: results, and a record of what each was made from.

A file is the batch's own only while it is just as the record says. No other is ever removed.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from planner.batch.sources import SUMMARY, Source
from planner.errors import InputError
from planner.files import make_folder, write_atomic, write_keeping
from planner.reports.export import FORMATS
from planner.runtime import VERSION


@dataclass(frozen=True)
class Options:
    strategy: str = "global"
    method: str | None = None
    confidence: float | None = None
    suffixes: tuple[str, ...] = ()
    """Of the files wanted beside the JSON."""


@dataclass(frozen=True)
class _Record:
    source: str
    key: str
    digests: dict[str, str]


def job_key(path: Path, options: Options) -> str:
    """All that a result depends on. Empty if the file cannot be read."""
    if not (content := _file_digest(path)):
        return ""
    chosen = [options.strategy, options.method, options.confidence]
    return _digest(json.dumps([VERSION, content, *chosen]).encode())


@dataclass(frozen=True)
class Folder:
    path: Path

    @property
    def summary(self) -> Path:
        return self.path / f"{SUMMARY}.csv"

    @property
    def _records(self) -> Path:
        return self.path / ".bitrun-batch"

    def prepare(self, sources: Sequence[Source]) -> None:
        """Make the folder, and remove the last summary and results that have changed name."""
        make_folder(self.path)
        make_folder(self._records)
        self.sweep()
        self.discard(SUMMARY)
        names = {str(source.path): source.name for source in sources}
        for name in [file.stem for file in self._records.glob("*.json")]:
            if names.get(self._record(name).source, name) != name:
                self.discard(name)

    def sweep(self) -> None:
        """Remove what a process was writing when it was killed."""
        for folder in (self.path, self._records):
            for file in folder.glob(f".bitrun-{'[0-9a-f]' * 12}.tmp"):
                with suppress(OSError):
                    file.unlink()

    def finished(self, name: str, key: str, suffixes: Sequence[str]) -> bytes | None:
        """The JSON result, if it and the files beside it are whole and up to date."""
        record = self._record(name)
        if not key or record.key != key or not {".json", *suffixes} <= record.digests.keys():
            return None
        try:
            files = {each: (self.path / f"{name}{each}").read_bytes() for each in record.digests}
        except OSError:
            return None
        return files[".json"] if _digests(files) == record.digests else None

    def store(self, name: str, source: str, key: str, files: Mapping[str, bytes]) -> list[str]:
        """Gives a sentence for each file that was in the way.

        The record goes first, so that no file is unaccounted for, and the JSON last.
        """
        record = _Record(source, key, _digests(files))
        write_atomic(self._records / f"{name}.json", json.dumps(vars(record)))
        order = sorted(files, key=lambda each: each == ".json")
        return [
            said
            for each in order
            for said in write_keeping(self.path / f"{name}{each}", files[each])
        ]

    def discard(self, name: str) -> None:
        digests = self._record(name).digests
        for suffix in sorted(digests, key=lambda each: each != ".json"):
            if _file_digest(path := self.path / f"{name}{suffix}") == digests[suffix]:
                _remove(path)
        _remove(self._records / f"{name}.json")

    def _record(self, name: str) -> _Record:
        """Empty if it is missing or damaged."""
        try:
            stored = json.loads((self._records / f"{name}.json").read_bytes())
            digests = {each: stored["digests"][each] for each in FORMATS.keys() & stored["digests"]}
            return _Record(str(stored["source"]), str(stored["key"]), digests)
        except (OSError, ValueError, TypeError, KeyError):
            return _Record("", "", {})


def _remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        message = f"cannot replace {path.name}: {error.strerror}"
        raise InputError.at((), message) from None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _file_digest(path: Path) -> str:
    """Empty if it is no file that can be read."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def _digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {suffix: _digest(content) for suffix, content in files.items()}
