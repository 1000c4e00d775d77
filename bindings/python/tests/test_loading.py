"""A plug-in's package holds libraries for several processors."""

import shutil
import subprocess
import sys
from pathlib import Path

import seamlight


def test_the_library_that_loads_is_taken_and_else_the_cause_is_named(tmp_path):
    package = shutil.copytree(Path(seamlight.__file__).parent, tmp_path / "seamlight")
    ours = (package / "libseamlight.so").rename(package / "libseamlight-ours.so")
    foreign = bytearray(ours.read_bytes())
    foreign[18] ^= 0x40  # The ELF header's processor.
    (package / "libseamlight.so").write_bytes(foreign)

    def complaint():
        command = [sys.executable, "-c", "import seamlight"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8").stderr

    assert complaint() == ""
    ours.unlink()
    assert "no Seamlight library that loads in Linux on" in complaint()
