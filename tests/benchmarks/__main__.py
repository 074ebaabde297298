"""Prints the speed table of docs/speed.md: ``python dev.py bench [WORD ...]``.

With words, only the measurements whose names hold one of them are made.
"""

import os
import platform
import statistics
import sys

from planner.runtime.process import prepare_process


def paper():
    for name in ("paper-6-2200-75", "paper-6-2200-95"):
        ours, theirs = measures.warm(case(name)), measures.warm(case(name), "enumerate", 3)
        shown = f"{1e3 * ours:.0f} ms; {theirs / ours:.0f} times faster than {theirs:.1f} s"
        yield (
            f"`{name}`",
            "100 ms; 50 times faster than `enumerate`",
            shown,
            ours <= min(0.1, theirs / 50),
        )


def field():
    for name, target in (("field-8", 0.15), ("field-50", 0.3)):
        seconds = measures.warm(case(name))
        yield f"`{name}`", f"{1e3 * target:.0f} ms", f"{1e3 * seconds:.0f} ms", seconds <= target
    seconds, size = measures.warm(case("field-500"), rounds=3), measures.resident("field-500")
    yield (
        "`field-500`",
        "2 s; 400 MB",
        f"{seconds:.2f} s; {size:.0f} MB",
        seconds <= 2 and size <= 400,
    )


def outcomes():
    for name, target in (("field-8", 0.06), ("field-500", 0.15)):
        seconds = measures.outcomes(case(name))
        shown = f"{1e3 * target:.0f} ms", f"{1e3 * seconds:.0f} ms"
        yield f"Of which the outcomes of `{name}`", *shown, seconds <= target


def scaling():
    projects = {layers: parse_project(logged(layers)) for layers in (50, 500, 5000)}
    costs = {n: (measures.warm(p, rounds=3), measures.allocated(p)) for n, p in projects.items()}
    for layers in (50, 500):
        (time, size), (later, larger) = costs[layers], costs[10 * layers]
        shown = f"{later / time:.1f} times, to {later:.2f} s; "
        shown += f"{larger / size:.1f} times, to {larger:.0f} MB"
        met = later <= 10 * time and larger <= 10 * size
        yield f"From {layers} to {10 * layers:,} layers", "10 times the time and memory", shown, met


def process():
    seconds = statistics.median(
        [measures.command("plan", "--example", "section") for _ in range(6)][1:]
    )
    yield "`bitrun plan`, whole process", "2 s", f"{seconds:.2f} s", seconds <= 2


def first():
    seconds = measures.first_run()
    yield "First run: compile, fit and plan", "30 s of compiling", f"{seconds:.0f} s", seconds <= 30


def drag():
    usual, worst = measures.drags()
    shown = f"{1e3 * usual:.0f} ms; at worst {1e3 * worst:.0f} ms"
    yield "From a drag to the redrawn plan", "200 ms", shown, worst <= 0.2


def batch():
    one, two = measures.batch()
    shown = f"{one / two:.2f} times: {two:.0f} s against {one:.0f} s"
    yield "200 wells on two cores", "1.7 times one core", shown, one >= 1.7 * two


if __name__ == "__main__":
    prepare_process()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from planner.project import parse_project
    from tests.benchmarks import measures
    from tests.benchmarks.wells import case, logged, reference_cases

    wells = "the reference cases" if reference_cases() else "illustrative stand-ins for the cases"
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(f"Wells: {wells}\n\n| Work | Target | Measured | Met |\n| --- | --- | --- | --- |")
    for measure in (paper, field, outcomes, scaling, process, first, drag, batch):
        if not sys.argv[1:] or any(word in measure.__name__ for word in sys.argv[1:]):
            for *cells, met in measure():
                print("|", " | ".join(cells), "| yes |" if met else "| **no** |", flush=True)
