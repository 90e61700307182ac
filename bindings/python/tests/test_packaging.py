import importlib.util
import os
import runpy
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1]

pytestmark = pytest.mark.skipif(importlib.util.find_spec("hatchling") is None, reason="it needs hatchling")


def test_versions_sort_as_their_releases_do():
    from packaging.version import Version

    python_version = runpy.run_path(str(PACKAGE / "hatch_build.py"))["python_version"]
    names = ["v1.1.9", "v1.2.0-check", "v1.2.0-alpha", "v1.2.0-beta.2", "v1.2.0-rc1", "v1.2.0-rc.2+x", "v1.2.0-rc.10", "v1.2.0", "1.2.1"]
    versions = [Version(python_version(name)) for name in names]
    assert versions == sorted(set(versions))
    assert [version.is_prerelease for version in versions] == ["-" in name for name in names]


def test_a_wheel_needs_no_go_if_the_command_is_given(tmp_path):
    (tmp_path / "command").write_text("a command")
    given = {"PATH": "", "LPGB_BINARY": str(tmp_path / "command"), "LPGB_VERSION": "v1.2.0-rc.1", "GOOS": "windows", "GOARCH": "arm64"}
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=PACKAGE, env=os.environ | given, check=True
    )
    with zipfile.ZipFile(tmp_path / "lpgb-1.2.0rc1-py3-none-win_arm64.whl") as wheel:
        assert wheel.read("lpgb/bin/lpgb.exe") == b"a command"
