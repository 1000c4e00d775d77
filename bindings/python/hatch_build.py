"""Builds the library with Cargo, and puts it into the wheel."""

import json
import os
import struct
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FEATURES = "--no-default-features --features faces"
LIBRARY_NAMES = ("libseamlight.so", "libseamlight.dylib", "seamlight.dll")

MACH_O_HEADER_SIZE = 32
MACH_O_PROCESSORS = {0x01000007: "x86_64", 0x0100000C: "arm64"}
# Where the load commands LC_VERSION_MIN_MACOSX and LC_BUILD_VERSION hold the oldest macOS.
MINIMUM_OS_OFFSETS = {0x24: 8, 0x32: 12}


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


def macos_tag(library: bytes) -> str:
    """From the Mach-O file itself, as Python's own platform may be universal2, or an older macOS."""
    processor, command_count = struct.unpack_from("<4xI8xI", library)
    offset = MACH_O_HEADER_SIZE
    for _ in range(command_count):
        command, size = struct.unpack_from("<II", library, offset)
        if command in MINIMUM_OS_OFFSETS:
            minor, major = struct.unpack_from("<xBH", library, offset + MINIMUM_OS_OFFSETS[command])
            # From macOS 11 on, installers know only major versions.
            return f"macosx_{major}_{minor if major == 10 else 0}_{MACH_O_PROCESSORS[processor]}"
        offset += size
    raise RuntimeError("the library does not say which macOS it needs")


def platform_tag(library: Path) -> str:
    if library.suffix == ".dylib":
        return macos_tag(library.read_bytes())
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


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
        build_data["tag"] = f"py3-none-{platform_tag(library)}"
