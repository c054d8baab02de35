"""Launcher scripts that start rlwrap themselves, when there is no cache folder."""

import os

import pytest

from rlwrapy import bundled
from rlwrapy.ownership import only_root_can_change
from rlwrapy.wrapper import launch

SCRIPT = 'echo "$PATH$RLWRAPY_PYTHON" >path; printf "user=> "; exec cat >got'
LAUNCHER = f"#!/bin/sh\nexec rlwrap -r -C clojure sh -c '{SCRIPT}'"
IS_ROOT = os.geteuid() == 0
IS_SAFE = not IS_ROOT or only_root_can_change(os.path.realpath(bundled.path("helpers", "launcher")))


@pytest.mark.skipif(not IS_SAFE, reason="root runs no stand-in that another user can change")
def test_bundled_stand_in_serves_without_a_cache(home):
    home.env["XDG_CACHE_HOME"] = str(home.write("not-a-folder", ""))
    t = home.wrap(home.write("clj", LAUNCHER, executable=True), prompt="=>")
    t.enter("(a", "1)").got("(a", " 1)")
    t.got(home.env["PATH"], name="path")


def test_root_takes_no_bundled_stand_in_that_others_can_change(monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    monkeypatch.setattr(launch, "only_root_can_change", lambda path: False)
    environment = {b"PATH": b"/bin"}
    assert not launch._put_bundled_one_on_path(environment)
    assert environment == {b"PATH": b"/bin"}


def test_user_is_told_if_no_stand_in_can_be_used(home):
    del home.env["PATH"]
    launcher = home.write("clj", "#!/bin/sh\n# rlwrap\nprintf 'user=> '; cat", executable=True)
    home.wrap(launcher, prompt="=>", columns=120).sees("may edit with its own rlwrap")
