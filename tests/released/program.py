"""A user's program, written against commit 73cdf11. It prints the names that it relies on.

Never edit it to suit a change: it stands for the programs that users already have.
"""

import inspect
import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import planner

HERE = Path(__file__).parent
COMMANDS = """plan; new; fit; sweep; batch; production; import; self-test; study drilling;
study production; study survival"""


def totals():
    found = {}
    for name in ("plain", "saved-fit", "imported"):
        project = planner.load_project(HERE / f"{name}.toml")
        plan = planner.plan(project, strategy="global", however_long=False)
        found[name] = [plan.total_time_h, len(plan.trips), plan.survival, plan.flat_out_time_h]
    changed = project.with_options(method="published", confidence=0.8, target_depth="2900 m")
    found["options"] = [planner.plan(changed, "flat-out").segments[-1].weight_on_bit_kN]
    made = planner.plan_production(planner.load_production(HERE / "production.toml"))
    found["production"] = [made.guaranteed_profit, sum(made.amounts)]
    return found


def signatures():
    """Each public name, with its leading parameters and its public attributes."""
    found = {}
    for module in map(import_module, ("planner", "engine.surrogate", "engine.robust")):
        for name in module.__all__:
            thing, key = getattr(module, name), f"{module.__name__}.{name}"
            found[key] = []
            if inspect.isfunction(thing):
                parameters = enumerate(inspect.signature(thing).parameters.values())
                found[key] = [
                    p.name if p.kind == p.KEYWORD_ONLY else f"{n}:{p.name}" for n, p in parameters
                ]
            elif inspect.isclass(thing):
                names = {*vars(thing), *getattr(thing, "__dataclass_fields__", ())}
                found[key] = sorted(each for each in names if not each.startswith("_"))
    return found


def run(*arguments):
    command = [sys.executable, "-m", "planner.cli", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def flags(run=run):
    words = {each.strip(): run(*each.split(), "--help").split() for each in COMMANDS.split(";")}
    return {
        name: sorted({word.strip(".,;") for word in found if word.startswith("--")})
        for name, found in words.items()
    }


def paths(value, above=""):
    if isinstance(value, list):
        return {path for each in value for path in paths(each, above)}
    if isinstance(value, dict):
        return {p for key, each in value.items() for p in paths(each, f"{above}.{key}")} | {above}
    return {above}


def keys(run=run):
    lines = {
        "plan": ("plan", HERE / "plain.toml"),
        "sweep": ("sweep", HERE / "saved-fit.toml", "--confidence", "0.8:0.9:2"),
        "production": ("production", HERE / "production.toml"),
        "layers": ("import", "layers", HERE / "tops.csv"),
        "life": ("import", "life", HERE / "tests.csv"),
    }
    return {name: sorted(paths(json.loads(run(*line, "--json")))) for name, line in lines.items()}


if __name__ == "__main__":
    parts = {each.__name__: each() for each in (totals, signatures, flags, keys)}
    print(json.dumps(parts, indent=1))
