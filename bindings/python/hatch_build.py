"""Puts the command lpgb into the wheel, and its Go source into the source archive.

Go builds the command, for GOOS and GOARCH if they are set. LPGB_BINARY names one that is built already, and LPGB_VERSION the release.
"""

import os
import platform
import re
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

# The binary is static, so any Linux serves.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}

# A source archive has the Go module in this folder, and the name of its release in this file.
MODULE, RELEASE = "go", "RELEASE"


def release(root: str) -> str:
    saved = Path(root, RELEASE)
    return saved.read_text(encoding="utf-8").strip() if saved.exists() else os.environ.get("LPGB_VERSION", "0.0.0")


def python_version(name: str) -> str:
    """Spells a release such as v1.2.0-rc.1 so that pip too sorts it before v1.2.0."""
    name, plus, build = name.removeprefix("v").partition("+")
    number, _, suffix = name.partition("-")
    if match := re.fullmatch(r"(alpha|beta|rc)[.-]?(\d*)", suffix, re.IGNORECASE):
        return number + {"alpha": "a", "beta": "b", "rc": "rc"}[match[1].lower()] + (match[2] or "0") + plus + build
    if suffix:
        return f"{number}.dev0+{suffix}" + (f".{build}" if build else "")
    return number + plus + build


def target() -> tuple[str, str]:
    """Returns the name of the command's file and the platform of the wheel."""
    machine = platform.machine().lower()
    system = os.environ.get("GOOS") or platform.system().lower()
    machine = os.environ.get("GOARCH") or {"x86_64": "amd64", "aarch64": "arm64"}.get(machine, machine)
    tag = PLATFORMS.get(f"{system}/{machine}")
    if tag is None and (os.environ.get("GOOS") or os.environ.get("GOARCH")):
        raise RuntimeError(f"a wheel for {system}/{machine} must be built there, without GOOS and GOARCH")
    return "lpgb.exe" if system == "windows" else "lpgb", tag or re.sub(r"\W", "_", sysconfig.get_platform())


def sources(module: Path) -> Iterator[Path]:
    """Yields the files that Go needs to build the command."""
    yield from (module / name for name in ("go.mod", "go.sum", "LICENSE"))
    for folder in module.iterdir():
        if folder.is_dir() and not folder.name.startswith(".") and any(folder.rglob("*.go")):
            for path in folder.rglob("*"):
                if path.is_file() and "testdata" not in path.relative_to(module).parts and not path.name.endswith("_test.go"):
                    yield path


class Version(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = python_version(release(self.root))


class Command(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        module = root / MODULE if (root / RELEASE).exists() else root.parent.parent
        self.stage = tempfile.TemporaryDirectory()
        if self.target_name == "sdist":
            saved = Path(self.stage.name, RELEASE)
            saved.write_text(release(self.root) + "\n", encoding="utf-8")
            build_data["force_include"] |= {str(path): f"{MODULE}/{path.relative_to(module).as_posix()}" for path in sources(module)}
            build_data["force_include"][str(saved)] = RELEASE
            return
        name, tag = target()
        build_data["force_include"] = {self.binary(module, name): f"lpgb/bin/{name}", str(module / "LICENSE"): "lpgb/LICENSE"}
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + tag

    def binary(self, module: Path, name: str) -> str:
        if given := os.environ.get("LPGB_BINARY"):
            if not os.path.isfile(given):
                raise RuntimeError(f"LPGB_BINARY names {os.path.abspath(given)}, which is no file")
            return os.path.abspath(given)
        if shutil.which("go") is None:
            raise RuntimeError("to build lpgb from source needs Go, or the built command in LPGB_BINARY; a wheel needs neither")
        binary = str(Path(self.stage.name, name))
        build = ["go", "build", "-trimpath", "-ldflags", f"-s -w -X main.version={release(self.root)}", "-o", binary, "./cmd/lpgb"]
        subprocess.run(build, cwd=module, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
        return binary

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.stage.cleanup()
