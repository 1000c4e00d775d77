"""The ctypes declarations agree with the header, as a C compiler reads it."""

import ast
import ctypes
import re
import subprocess
from pathlib import Path
from typing import get_args

import pytest
from seamlight import _abi, _native

INCLUDE = Path(__file__).parents[3] / "include"


def c_name(name):
    return "seamlight" + re.sub("([A-Z])", r"_\1", name).lower()


def claims():
    for name, value in vars(_abi).items():
        if isinstance(value, int):
            yield f"SEAMLIGHT_{name} == {value}"
        elif name.endswith("Name"):
            for number, choice in enumerate(get_args(value)):
                constant = f"{c_name(name.removesuffix('Name'))}_{choice}".replace("-", "_").replace(".", "")
                yield f"{constant.upper()} == {number}"
        elif hasattr(value, "_fields_"):
            yield f"sizeof({c_name(name)}) == {ctypes.sizeof(value)}"
            for field, kind in value._fields_:
                yield f"offsetof({c_name(name)}, {field}) == {getattr(value, field).offset}"
                is_real = f"_Generic((({c_name(name)} *)0)->{field}, float: 1, double: 1, default: 0)"
                yield f"{is_real} == {int(kind in (ctypes.c_float, ctypes.c_double))}"


def test_constants_and_structs():
    source = '#include "seamlight.h"\n' + "".join(
        f'_Static_assert({claim}, "{claim}");\n' for claim in claims()
    )
    command = ["cc", "-fsyntax-only", f"-I{INCLUDE}", "-xc", "-"]
    compiled = subprocess.run(command, input=source, encoding="utf-8", capture_output=True)
    assert compiled.returncode == 0, compiled.stderr


def test_wrong_arguments_never_reach_the_library():
    context = _native.Context(1)
    with pytest.raises(ctypes.ArgumentError):
        context.call("convert", _native.Image(), _native.Region())
    with pytest.raises(TypeError):
        context.call("convert", _native.Image())


@pytest.mark.parametrize("module", [_abi, _native])
def test_the_modules_that_plugins_share_need_only_python_3_8(module):
    tree = ast.parse(Path(module.__file__).read_text(encoding="utf-8"), feature_version=(3, 8))
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and not node.level}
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
