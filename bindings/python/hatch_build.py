"""Builds the library with Cargo, and puts it into the wheel."""

import json
import os
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FEATURES = "--no-default-features --features faces"
LIBRARY_NAMES = ("libseamlight.so", "libseamlight.dylib", "seamlight.dll")


def build_library(project: Path) -> list[Path]:
    """The files that Cargo makes; or those in the folder that SEAMLIGHT_BUILT names."""
    if built := os.environ.get("SEAMLIGHT_BUILT"):
        return list(Path(built).iterdir())
    command = f"cargo build --release --locked --lib {FEATURES} --message-format=json-render-diagnostics"
    try:
        output = subprocess.run(command.split(), cwd=project, check=True, stdout=subprocess.PIPE).stdout
    except FileNotFoundError:
        raise RuntimeError("building seamlight needs Rust's cargo on the path") from None
    return [Path(name) for line in output.splitlines() for name in json.loads(line).get("filenames", [])]


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root).parents[1]
        library = next(path for path in build_library(project) if path.name in LIBRARY_NAMES)
        notices = library.with_name("THIRD-PARTY-LICENSES.txt")
        with notices.open("wb") as file:
            command_words = [sys.executable, "packaging/notices.py", *FEATURES.split()]
            subprocess.run(command_words, cwd=project, check=True, stdout=file)
        for path in [library, notices, *project.glob("LICENSE-*")]:
            build_data["force_include"][str(path)] = f"seamlight/{path.name}"
        # The library is loaded through ctypes, so one wheel serves every Python version.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
