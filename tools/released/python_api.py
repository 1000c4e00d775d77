"""Prints the Python package's public names and signatures, or holds it to those in the given files."""

import ast
import inspect
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Entry = dict[str, Any]
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
# A parameter, its released default, and the one that corrected it. docs/upgrading.md tells users of each.
CORRECTED_DEFAULTS = {("filter", "'lanczos3'"): "'auto'"}


def parameters(function: Any) -> list[Entry]:
    """Each parameter. Keywords that a TypedDict lists count as parameters."""
    listed = []
    for each in inspect.signature(function).parameters.values():
        default = None if each.default is each.empty else repr(each.default)
        listed.append({"name": each.name, "kind": each.kind.name, "default": default})
        if each.kind is each.VAR_KEYWORD and "[" in str(each.annotation):
            name = str(each.annotation).rstrip("]").rpartition("[")[2].rpartition(".")[2]
            keys = getattr(inspect.unwrap(function).__globals__.get(name), "__optional_keys__", ())
            listed += [{"name": key, "kind": "KEYWORD_ONLY", "default": "..."} for key in sorted(keys)]
    return listed


def members(kind: type) -> Iterator[str]:
    """What a class declares, and what its methods set on `self`."""
    yield from [*vars(kind), *inspect.get_annotations(kind)]
    for node in ast.walk(ast.parse(inspect.getsource(kind))):
        match node:
            case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                yield name


def describe(name: str, thing: Any) -> Iterator[tuple[str, Entry]]:
    if inspect.isroutine(thing):
        yield name, {"parameters": parameters(thing)}
    elif not inspect.isclass(thing):
        yield name, {}
    else:
        bases = [base.__name__ for base in thing.__mro__[1:] if not base.__name__.startswith("_")]
        yield name, {"bases": bases, "tuple": list(getattr(thing, "_fields", ()))}
        ours = [base for base in thing.__mro__ if base.__module__.startswith("seamlight")]
        for member in sorted({member for base in ours for member in members(base)}):
            if not member.startswith("_") or member in ("__call__", "__enter__", "__exit__", "__len__"):
                yield from describe(f"{name}.{member}", getattr(thing, member, None))


def changes_of_parameters(old: list[Entry], new: list[Entry]) -> Iterator[str]:
    by_name = {each["name"]: each for each in new}
    for place, was in enumerate(old):
        if was["kind"].startswith("VAR_"):
            if all(each["kind"] != was["kind"] for each in new):
                yield f"no longer takes *{was['name']}"
            continue
        now = by_name.get(was["name"])
        default = CORRECTED_DEFAULTS.get((was["name"], was["default"]), was["default"])
        if now is None:
            yield f"no longer takes {was['name']}"
        elif now["kind"] not in (was["kind"], "POSITIONAL_OR_KEYWORD"):
            yield f"takes {was['name']} in another way"
        elif was["kind"] in POSITIONAL and new.index(now) != place:
            yield f"takes {was['name']} in another place"
        elif default not in (None, now["default"]) and (default != "..." or not now["default"]):
            yield f"has another default for {was['name']}"
    for now in new:
        is_required = now["default"] is None and not now["kind"].startswith("VAR_")
        if is_required and all(was["name"] != now["name"] for was in old):
            yield f"now requires {now['name']}"


def changes(released: dict[str, Entry], today: dict[str, Entry]) -> Iterator[str]:
    for name, was in released.items():
        now = today.get(name)
        if now is None or now.keys() != was.keys():
            yield f"{name} is gone, or of another kind"
        elif "parameters" in was:
            yield from (
                f"{name} {change}" for change in changes_of_parameters(was["parameters"], now["parameters"])
            )
        elif "bases" in was and (
            set(was["bases"]) - set(now["bases"]) or was["tuple"] not in ([], now["tuple"])
        ):
            yield f"{name} has lost a base class, or unpacks differently"


def main() -> None:
    import seamlight

    today = dict(pair for name in seamlight.__all__ for pair in describe(name, getattr(seamlight, name)))
    if len(sys.argv) == 1:
        print("{\n" + ",\n".join(f"{json.dumps(name)}: {json.dumps(today[name])}" for name in today) + "\n}")
    for file in sys.argv[1:]:
        released = json.loads(Path(file).read_text(encoding="utf-8"))
        if broken := list(changes(released, today)):
            sys.exit("\n".join(broken))
        print(f"{len(released)} Python names are as in {file}")


if __name__ == "__main__":
    main()
