import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of reference cases and public data."""
    folder = os.environ.get("BITRUN_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("BITRUN_REFERENCE_DATA does not name a folder")
    return Path(folder)


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory):
    """Keep the tests, and the programs they start, out of the user's own caches."""
    os.environ["BITRUN_HOME"] = str(tmp_path_factory.mktemp("home"))
