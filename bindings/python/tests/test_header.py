"""The ctypes declarations agree with the header, as a C compiler reads it."""

import ast
import ctypes
import re
import subprocess
from pathlib import Path

from seamlight import _native

INCLUDE = Path(__file__).parents[3] / "include"
GROUPS = {
    "LAYOUT": _native.LAYOUTS,
    "SAMPLE": _native.SAMPLES,
    "ALPHA": _native.ALPHAS,
    "TRANSFER": _native.TRANSFERS,
    "FILTER": _native.FILTERS,
    "METHOD": _native.METHODS,
    "AXIS": _native.AXES,
    "DIRECTION": _native.DIRECTIONS,
}


def claims():
    for name in "MAX_SIDE", "LAYOUT_PLAIN", "MAX_CHANNELS":
        yield f"SEAMLIGHT_{name} == {getattr(_native, name)}"
    for group, names in GROUPS.items():
        for value, name in enumerate(names):
            yield f"SEAMLIGHT_{group}_{name.upper().replace('-', '_').replace('.', '')} == {value}"
    for struct in _native.Struct.__subclasses__():
        c_name = "seamlight" + re.sub("([A-Z])", r"_\1", struct.__name__).lower()
        yield f"sizeof({c_name}) == {ctypes.sizeof(struct)}"
        for name, kind in struct._fields_:
            yield f"offsetof({c_name}, {name}) == {getattr(struct, name).offset}"
            is_real = f"_Generic((({c_name} *)0)->{name}, float: 1, double: 1, default: 0)"
            yield f"{is_real} == {int(kind in (ctypes.c_float, ctypes.c_double))}"


def test_constants_and_structs():
    source = '#include "seamlight.h"\n' + "".join(
        f'_Static_assert({claim}, "{claim}");\n' for claim in claims()
    )
    command = ["cc", "-fsyntax-only", f"-I{INCLUDE}", "-xc", "-"]
    compiled = subprocess.run(command, input=source, text=True, capture_output=True)
    assert compiled.returncode == 0, compiled.stderr


def test_the_module_that_plugins_share_needs_only_python_3_8():
    tree = ast.parse(Path(_native.__file__).read_text(), feature_version=(3, 8))
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    imported |= {
        alias.name for node in ast.walk(tree) if isinstance(node, ast.Import) for alias in node.names
    }
    assert imported <= {
        "__future__",
        "collections.abc",
        "ctypes",
        "os",
        "pathlib",
        "platform",
        "sys",
        "typing",
    }
