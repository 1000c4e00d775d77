"""Reads the constants, structs and functions of the header. It knows only the C that cbindgen writes."""

import os
import re
from dataclasses import dataclass, field

PREFIX = "seamlight_"
# Bindings spell a choice as its constant in lower case with hyphens, except these.
SPELLINGS = {"gamma-22": "gamma-2.2", "gamma-18": "gamma-1.8"}
PLURALS = {"AXIS": "AXES", "DENOISE": "DENOISERS"}


@dataclass(frozen=True)
class Type:
    base: str
    pointers: int = 0
    # The length of an array, or 0.
    length: int = 0


@dataclass(frozen=True)
class Signature:
    """That of a function, or of a pointer to one."""

    result: Type
    parameters: dict[str, "Type | Signature"]


@dataclass(frozen=True)
class Choices:
    """Constants that share a prefix and count up from zero, such as the filters."""

    prefix: str
    names: list[str]

    @property
    def plural(self) -> str:
        regular = re.sub("Y$", "IE", self.prefix).removesuffix("S") + "S"
        return PLURALS.get(self.prefix, regular)


@dataclass
class Header:
    """Names are without the library's prefix."""

    constants: dict[str, int] = field(default_factory=dict)
    opaque_types: set[str] = field(default_factory=set)
    aliases: dict[str, Type | Signature] = field(default_factory=dict)
    structs: dict[str, dict[str, Type | Signature]] = field(default_factory=dict)
    functions: dict[str, Signature] = field(default_factory=dict)

    @classmethod
    def parse(cls, text: str) -> "Header":
        header = cls()
        text = re.sub(r"(?s)/\*.*?\*/|#ifdef __cplusplus.*?#endif", "", text)
        for name, value in re.findall(r"(?m)^#define SEAMLIGHT_(?!VERSION_)(\w+) (.+)$", text):
            header.constants[name] = int(value.strip("()"), 0)
        text = re.sub(rf"(?m)^#.*|\b(const|struct)\b|\b{PREFIX}", "", text)
        for statement in split(" ".join(text.split()), ";"):
            header._add(statement)
        return header

    def _add(self, statement: str) -> None:
        if match := re.fullmatch(r"typedef (\w+) \1", statement):
            self.opaque_types.add(match[1])
        elif match := re.fullmatch(r"typedef (\w+) {(.*)} \1", statement):
            self.structs[match[1]] = dict(map(self._declaration, split(match[2], ";")))
        elif statement.startswith("typedef "):
            self.aliases.update([self._declaration(statement.removeprefix("typedef "))])
        else:
            name, signature = self._declaration(statement)
            assert isinstance(signature, Signature), statement
            self.functions[name] = signature

    def _declaration(self, text: str) -> tuple[str, Type | Signature]:
        match = re.fullmatch(r"(\w+) ([* ]*)(?:\(\*(\w+)\)|(\w+))(?:\[(\w+)\]|\((.*)\))?", text)
        if not match:
            raise ValueError(f"the header has a declaration of an unknown form: {text}")
        base, stars, callback, name, length, parameters = match.groups()
        count = (self.constants.get(length.removeprefix(PREFIX.upper())) or int(length)) if length else 0
        kind = self.aliases.get(base, Type(base))
        if isinstance(kind, Signature):
            return name, kind
        kind = Type(kind.base, kind.pointers + stars.count("*"), count)
        if parameters is None:
            return name, kind
        listed = [] if parameters == "void" else split(parameters, ",")
        return callback or name, Signature(kind, dict(map(self._declaration, listed)))

    def choices(self) -> list[Choices]:
        runs: list[list[str]] = []
        for name, value in self.constants.items():
            if value == 0:
                runs.append([name])
            elif runs and value == len(runs[-1]) and name.split("_")[0] == runs[-1][0].split("_")[0]:
                runs[-1].append(name)
        return [_choices(run) for run in runs if len(run) > 1]

    def errors(self) -> list[str]:
        """In the order of their codes, which start at 1."""
        return _choices([name for name in self.constants if name.startswith("ERROR_")]).names


def _choices(constants: list[str]) -> Choices:
    prefix = os.path.commonprefix(constants).rpartition("_")[0]
    names = [name[len(prefix) + 1 :].lower().replace("_", "-") for name in constants]
    return Choices(prefix, [SPELLINGS.get(name, name) for name in names])


def split(text: str, separator: str) -> list[str]:
    """Splits at the separators that are outside all brackets."""
    parts, depth = [""], 0
    for character in text:
        depth += (character in "({") - (character in ")}")
        if character == separator and depth == 0:
            parts.append("")
        else:
            parts[-1] += character
    return [part.strip() for part in parts if part.strip()]
