import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support.terminal import Home

# The same examples at every run. FUZZ=50000 tries that many fresh ones instead.
examples = int(os.environ.get("FUZZ", 0))
settings.register_profile(
    "rlwrapy",
    derandomize=not examples,
    max_examples=examples or 150,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("rlwrapy")


@pytest.fixture
def home(tmp_path):
    scratch = Home(tmp_path)
    yield scratch
    scratch.close()
