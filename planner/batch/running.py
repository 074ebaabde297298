"""A batch from start to end."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from typing import Any

from engine.progress import Progress
from planner.batch.folder import Folder, Options, job_key
from planner.batch.pool import run_all
from planner.batch.sources import SUMMARY, Source
from planner.batch.summary import Outcome, summary_csv
from planner.errors import InputError
from planner.runtime.events import Crashed, Died, Progressed, Refused, Yielded


def run_batch(
    sources: Sequence[Source],
    folder: Folder,
    options: Options,
    workers: int,
    tell: Callable[[str], None],
    advance: Callable[[int, int], None],
) -> list[Outcome]:
    """Plan what is not up to date, and write the summary.

    `tell` gets each message once. `advance` gets the numbers of jobs ended and of jobs to run.
    """
    folder.prepare(sources)
    settled = {source: _without_work(source, folder, options) for source in sources}
    outcomes = {source: outcome for source, outcome in settled.items() if outcome}
    pending = [source for source in sources if source not in outcomes]
    if skipped := sum(not each.cause for each in outcomes.values()):
        tell(f"Skipping {skipped:,} of {len(sources):,}: done and unchanged.")
    told, before = set(), len(outcomes)
    tasks = [(source, options, folder) for source in pending]
    advance(0, len(pending))
    try:
        with closing(run_all(_plan_file, tasks, workers)) as events:
            for index, event in events:
                source = pending[index]
                if isinstance(event, Progressed) and event.message not in told:
                    told.add(event.message)
                    tell(f"{event.message} ...")
                elif isinstance(event, Yielded) and isinstance(event.result, str):
                    tell(event.result)
                elif isinstance(event, Yielded):
                    outcomes[source] = Outcome.of(source, event.result)
                    advance(len(outcomes) - before, len(pending))
                elif isinstance(event, Refused | Crashed) and source not in outcomes:
                    content = event.message
                    if not isinstance(event, Refused | Died):
                        tell(f"{source.label}: {content.rstrip()}")
                        content = f"Unexpected error: {content.splitlines()[-1]}"
                    with suppress(InputError):
                        folder.discard(source.name)
                    outcomes[source] = Outcome.failure(source, content)
                    advance(len(outcomes) - before, len(pending))
    finally:
        folder.sweep()
    ordered = [outcomes[source] for source in sources]
    for sentence in folder.store(SUMMARY, "", "", {".csv": summary_csv(ordered)}):
        tell(sentence)
    return ordered


def _plan_file(*task: Any, progress: Progress) -> Iterator[Any]:
    """Only the workers import the engine."""
    from planner.batch.job import plan_file

    return plan_file(*task, progress=progress)


def _without_work(source: Source, folder: Folder, options: Options) -> Outcome | None:
    """The outcome, if it needs no worker. Results that are out of date go before any job runs."""
    key = job_key(source.path, options)
    if result := folder.finished(source.name, key, options.suffixes):
        return Outcome.of(source, result)
    try:
        folder.discard(source.name)
    except InputError as error:
        return Outcome.failure(source, str(error))
    if not key and os.path.isdir(source.path):  # noqa: PTH112 (Path.is_dir may raise)
        return Outcome.failure(source, "cannot read the folder")
    return None
