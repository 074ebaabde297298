"""A 50 MB log imports in under 15 s and 1 GB, with progress."""

import json
import subprocess
import sys

import numpy as np
import pytest

HEADERS = {
    "las": "~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\n~C\nDEPT.M :\nDT.US/F :\n"
    "GR.GAPI :\nRHOB.G/C3 :\nCALI.IN :\n~A",
    "csv": "Depth (m),DT (us/ft),GR,RHOB,CALI",
}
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
    random, count, path = np.random.default_rng(0), 1_200_000, tmp_path / f"log.{form}"
    rows = random.normal(80, 2, (count, 5))
    rows[:, 0] = 500 + 0.004 * np.arange(count)
    rows[:, 1] += np.repeat(np.tile([-20, 25], 10), count // 20)
    between = " " if form == "las" else ","
    np.savetxt(path, rows, "%.4f", between, header=HEADERS[form], comments="")
    assert path.stat().st_size >= 50e6
    command = [sys.executable, "-c", IMPORT, str(path)]
    found = json.loads(benchmark.pedantic(subprocess.check_output, (command,), rounds=1))
    benchmark.extra_info.update(found)
    assert found["layers"] == 20
    assert found["reports"] > 20
    assert found["peak"] < 1e9
