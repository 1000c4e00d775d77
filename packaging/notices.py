"""Prints the licences of the crates that a build links, for its archive: notices.py CARGO_FLAGS..."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--quiet", "--locked"], check=True, stdout=subprocess.PIPE, encoding="utf-8"
    ).stdout


def main() -> None:
    tree = cargo("tree", "--target=all", "--edges=normal,no-proc-macro", "--prefix=none", *sys.argv[1:])
    linked = set(re.findall(r"(?m)^(\S+) v(\S+)", tree))
    # Most crates share a few texts.
    crates_by_text = defaultdict(list)
    for crate in json.loads(cargo("metadata", "--format-version=1", "--all-features"))["packages"]:
        if (crate["name"], crate["version"]) not in linked or not crate["source"]:
            continue
        folder = Path(crate["manifest_path"]).parent
        # A crate that wraps a C library has that one's licence a folder down.
        files = [file for file in sorted([*folder.glob("*"), *folder.glob("*/*")]) if file.is_file()]
        texts = [
            file.read_text(encoding="utf-8", errors="replace")
            for file in files
            if re.match("LICEN[CS]E|COPYING|NOTICE|PATENTS", file.name)
        ]
        for text in texts or [f"Licence: {crate['license']}. Authors: {', '.join(crate['authors'])}"]:
            crates_by_text[text.strip()].append(f"{crate['name']} {crate['version']}")
    parts = ["Seamlight's binaries contain Rust's standard library (MIT OR Apache-2.0) and the crates below."]
    for text, crates in crates_by_text.items():
        parts.append(f"{'=' * 78}\n{', '.join(crates)}\n{'=' * 78}\n\n{text}")
    sys.stdout.buffer.write(("\n\n".join(parts) + "\n").encode("utf-8"))


if __name__ == "__main__":
    main()
