"""Writes the bindings' declarations from the header. With --check it only fails if they are stale."""

import sys
from pathlib import Path

import for_javascript
import for_python
from header import Header

ROOT = Path(__file__).parents[2]
OUTPUTS = {
    "bindings/python/seamlight/_abi.py": for_python.lines,
    "bindings/javascript/src/abi.ts": for_javascript.lines,
}


def main() -> None:
    header = Header.parse((ROOT / "include/seamlight.h").read_text(encoding="utf-8"))
    for name, lines in OUTPUTS.items():
        content = "".join(f"{line}\n" for line in lines(header)).encode()
        if sys.argv[1:] != ["--check"]:
            (ROOT / name).write_bytes(content)
        elif (ROOT / name).read_bytes() != content:
            sys.exit(f"{name} is stale; run tools/update-header")


if __name__ == "__main__":
    main()
