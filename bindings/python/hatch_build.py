"""Builds the library with Cargo, and puts it into the wheel."""

import json
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FEATURES = "--no-default-features --features faces"


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root).parents[1]
        command = f"cargo build --release --locked --lib {FEATURES}"
        command += " --message-format=json-render-diagnostics"
        try:
            output = subprocess.run(command.split(), cwd=project, check=True, stdout=subprocess.PIPE).stdout
        except FileNotFoundError:
            raise RuntimeError("building seamlight needs Rust's cargo on the path") from None
        made = [Path(name) for line in output.splitlines() for name in json.loads(line).get("filenames", [])]
        library = next(
            path for path in made if path.name in ("libseamlight.so", "libseamlight.dylib", "seamlight.dll")
        )
        notices = library.with_name("THIRD-PARTY-LICENSES.txt")
        with notices.open("wb") as file:
            command_words = [sys.executable, "packaging/notices.py", *FEATURES.split()]
            subprocess.run(command_words, cwd=project, check=True, stdout=file)
        for path in [library, notices, *project.glob("LICENSE-*")]:
            build_data["force_include"][str(path)] = f"seamlight/{path.name}"
        # The library is loaded through ctypes, so one wheel serves every Python version.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
