"""Lists what the program's help offers, as lines that later releases must take: record_program.py FILE

A line that ends in VALUE is a flag that takes any value. tests/released tries each line.
"""

import re
import subprocess
import sys
from collections.abc import Iterator


def choices(text: str) -> list[str]:
    inline = re.search(r"\[possible\s+values:([^]]*)]", text)
    listed = re.findall(r"(?m)^ +- ([\w.-]+)(?::|$)", text)
    return re.findall(r"[\w.-]+", inline[1]) if inline else listed


def lines(program: str, command: list[str]) -> Iterator[list[str]]:
    text = subprocess.run(
        [program, *command, "--help"], check=True, capture_output=True, encoding="utf-8"
    ).stdout
    for entry in re.split(r"(?m)^(?=  (?:-\w|    --\w|[<[][A-Z]))", text)[1:]:
        flags = re.match(r" +((?:-\w, )?--[\w-]+)( <)?", entry)
        if not flags:
            yield from ([*command, choice] for choice in choices(entry))
            continue
        for flag in flags[1].split(", "):
            yield [*command, flag, "VALUE"] if flags[2] else [*command, flag]
            yield from ([*command, flag, choice] for choice in choices(entry))
    commands = re.search(r"(?ms)^Commands:\n(.*?)^$", text)
    for name in re.findall(r"(?m)^  ([\w-]+)", commands[1] if commands else ""):
        if name != "help":
            yield from lines(program, [*command, name])


if __name__ == "__main__":
    for line in lines(sys.argv[1], []):
        print(*line)
