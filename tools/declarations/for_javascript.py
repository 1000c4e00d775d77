"""Writes the header's constants, and its structs as they lie in WebAssembly's memory, in TypeScript."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

from header import Header, Signature, Type

OPENING = """\
// The C API's constants and structs, generated from seamlight.h by tools/update-header. Do not edit.

export interface Field {
  /** Pointers and sizes are "u32" in WebAssembly. */
  type: "u32" | "i32" | "f32" | "f64" | "u64";
  offset: number;
}

export interface Struct<Name extends string> {
  size: number;
  fields: Record<Name, Field>;
}

function struct<Name extends string>(size: number, fields: Record<Name, Field>): Struct<Name> {
  return { size, fields };
}
"""

NUMBERS = {
    "size_t": "u32",
    "ptrdiff_t": "i32",
    "uint32_t": "u32",
    "int32_t": "i32",
    "uint64_t": "u64",
    "float": "f32",
    "double": "f64",
}


@dataclass(frozen=True)
class Layout:
    size: int
    alignment: int
    # The path, type and offset of each number in it.
    numbers: list[tuple[str, str, int]]


def round_up(offset: int, alignment: int) -> int:
    return offset + -offset % alignment


def joined(members: dict[str, Layout]) -> Layout:
    size, numbers = 0, []
    for name, member in members.items():
        start = round_up(size, member.alignment)
        numbers += [(name + path, number, start + offset) for path, number, offset in member.numbers]
        size = start + member.size
    alignment = max(member.alignment for member in members.values())
    return Layout(round_up(size, alignment), alignment, numbers)


def layout(header: Header, kind: Type | Signature) -> Layout:
    if isinstance(kind, Type) and kind.length:
        element = layout(header, Type(kind.base, kind.pointers))
        return joined({f"[{index}]": element for index in range(kind.length)})
    if isinstance(kind, Signature) or kind.pointers:
        return layout(header, Type("size_t"))
    if kind.base in header.structs:
        return joined({f".{name}": layout(header, each) for name, each in header.structs[kind.base].items()})
    number = NUMBERS[kind.base]
    size = int(number[1:]) // 8
    return Layout(size, size, [("", number, 0)])


def lines(header: Header) -> Iterator[str]:
    yield OPENING
    for name, value in header.constants.items():
        yield f"export const {name} = {value};"
    yield "\n// The names of each group of constants, in the order of their values. Errors start at 1."
    yield f"export const ERRORS = {json.dumps(header.errors())} as const;"
    for choices in header.choices():
        yield f"export const {choices.plural} = {json.dumps(choices.names)} as const;"
    yield "\nexport const STRUCTS = {"
    for name in header.structs:
        struct = layout(header, Type(name))
        yield f"  {name}: struct({struct.size}, {{"
        for path, number, offset in struct.numbers:
            yield f'    "{path[1:]}": {{ type: "{number}", offset: {offset} }},'
        yield "  }),"
    yield "};"
