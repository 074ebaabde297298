"""A 50 MB log imports in under 1 GB, with progress."""

import json
import subprocess
import sys

import pytest

from tests.benchmarks.wells import HEADERS, large_log

# In a process of its own, so that the peak memory is the import's.
IMPORT = """
import json, pathlib, resource, sys
from planner.importers.base import importer
from planner.sheets.request import Request
shares, request = [], Request(pathlib.Path(sys.argv[1]))
found = importer("log").run(request, lambda _, share: shares.append(share))
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
peak *= 1 if sys.platform == "darwin" else 1024
print(json.dumps({"layers": len(found.json["layers"]), "reports": len(shares), "peak": peak}))
"""


@pytest.mark.parametrize("form", HEADERS)
def test_a_50_mb_log(benchmark, tmp_path, form):
    pytest.importorskip("resource")
    path = large_log(tmp_path, form)
    assert path.stat().st_size >= 50e6
    command = [sys.executable, "-c", IMPORT, str(path)]
    found = json.loads(benchmark.pedantic(subprocess.check_output, (command,), rounds=1))
    benchmark.extra_info.update(found)
    assert found["layers"] == 20
    assert found["reports"] > 20
    assert found["peak"] < 1e9
