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


@pytest.fixture
def no_user_files(tmp_path, monkeypatch):
    """For tests that resolve options in this process: there is no config file or history."""
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in "XDG_CONFIG_HOME", "XDG_STATE_HOME", "RLWRAP_HOME":
        monkeypatch.delenv(name, raising=False)
