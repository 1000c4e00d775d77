"""Writes the header's declarations for ctypes."""

import json
from collections.abc import Iterator

from header import PREFIX, Header, Signature, Type

OPENING = '''\
"""The C API's declarations, generated from seamlight.h by tools/update-header. Do not edit."""

# ruff: noqa: E501
# fmt: off
from __future__ import annotations

import ctypes
from typing import Any, Literal, get_args


class Struct(ctypes.Structure):
    """Fills in struct_size; positional values start at the field after it."""

    def __init__(self, *first_fields: object, **values: object) -> None:
        super().__init__(ctypes.sizeof(self), *first_fields, **values)

'''

NUMBERS = {"size_t": "c_size_t", "ptrdiff_t": "c_ssize_t", "float": "c_float", "double": "c_double"} | {
    f"{kind}{bits}_t": f"c_{kind}{bits}" for kind in ("int", "uint") for bits in (8, 16, 32, 64)
}
# A pointer to one of these takes any buffer.
BYTES = {"void", "int8_t", "uint8_t"}


def class_name(name: str) -> str:
    return name.title().replace("_", "")


def ctype(header: Header, kind: Type | Signature) -> str:
    if isinstance(kind, Signature):
        types = [ctype(header, each) for each in (kind.result, *kind.parameters.values())]
        return f"ctypes.CFUNCTYPE({', '.join(types)})"
    if kind.length:
        return f"{ctype(header, Type(kind.base, kind.pointers))} * {kind.length}"
    if kind.pointers == 1 and kind.base == "char":
        return "ctypes.c_char_p"
    if kind.pointers == 1 and kind.base in BYTES | header.opaque_types:
        return "ctypes.c_void_p"
    if kind.pointers:
        return f"ctypes.POINTER({ctype(header, Type(kind.base, kind.pointers - 1))})"
    if kind.base in header.structs:
        return class_name(kind.base)
    return "None" if kind.base == "void" else f"ctypes.{NUMBERS[kind.base]}"


def lines(header: Header) -> Iterator[str]:
    yield OPENING
    for name, value in header.constants.items():
        yield f"{name} = {value}"
    yield "\n# The names of each group of constants, in the order of their values."
    for choices in header.choices():
        literal = f"{class_name(choices.prefix)}Name"
        yield f"{literal} = Literal{json.dumps(choices.names)}"
        yield f"{choices.plural}: tuple[str, ...] = get_args({literal})"
    for name, fields in header.structs.items():
        yield f"\n\nclass {class_name(name)}({'Struct' if 'struct_size' in fields else 'ctypes.Structure'}):"
        yield "    _fields_ = ["
        for field, kind in fields.items():
            yield f'        ("{field}", {ctype(header, kind)}),'
        yield "    ]"
    yield "\n\n# Each function's restype and argtypes."
    yield "FUNCTIONS: dict[str, tuple[Any, list[Any]]] = {"
    for name, signature in header.functions.items():
        parameters = ", ".join(ctype(header, kind) for kind in signature.parameters.values())
        yield f'    "{PREFIX}{name}": ({ctype(header, signature.result)}, [{parameters}]),'
    yield "}"
