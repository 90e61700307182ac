"""Puts the command lpgb into the wheel.

Go builds it from the checkout, for GOOS and GOARCH. LPGB_BINARY names one that is built already, and LPGB_VERSION the release.
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

VERSION = os.environ.get("LPGB_VERSION", "0.0.0")

# The binary is static, so any Linux serves.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


class Version(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = VERSION.removeprefix("v").replace("-", "+", 1)


class Binary(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("go") is None:
            raise RuntimeError("to build lpgb from source needs Go; a wheel needs nothing")
        checkout = Path(self.root).parent.parent
        system, machine = subprocess.check_output(["go", "env", "GOOS", "GOARCH"], cwd=checkout, text=True).split()
        name = "lpgb.exe" if system == "windows" else "lpgb"
        self.stage = tempfile.TemporaryDirectory()
        binary = os.environ.get("LPGB_BINARY")
        if binary is None:
            binary = str(Path(self.stage.name, name))
            build = ["go", "build", "-trimpath", "-ldflags", f"-s -w -X main.version={VERSION}", "-o", binary, "./cmd/lpgb"]
            subprocess.run(build, cwd=checkout, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
        build_data["force_include"] = {binary: f"lpgb/bin/{name}", str(checkout / "LICENSE"): "lpgb/LICENSE"}
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + PLATFORMS[f"{system}/{machine}"]

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.stage.cleanup()
