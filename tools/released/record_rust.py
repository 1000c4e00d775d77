"""Turns rustdoc's JSON into Rust that compiles only while each public item is as it was: record_rust.py FILE

The result needs no tool but the compiler, so it outlives changes of rustdoc's unstable format.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Node = dict[str, Any]
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def kind_of(node: Node) -> tuple[str, Any]:
    return next(iter(node.items()))


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


class Crate:
    def __init__(self, document: Node) -> None:
        self.index: dict[int, Node] = {int(key): item for key, item in document["index"].items()}
        self.defined_at = {int(key): entry["path"] for key, entry in document["paths"].items()}
        self.public = sorted(self.walk(document["root"], "seamlight"))
        self.paths = {number: path for path, number in reversed(self.public)}
        # What `Self` and a left-out lifetime stand for, in the signature that is being written.
        self.owner = self.elided = ""

    def walk(self, number: int, path: str) -> Iterator[tuple[str, int]]:
        kind, inner = kind_of(self.index[number]["inner"])
        if kind != "module":
            yield path, number
            return
        for child in (self.index[child] for child in inner["items"]):
            use = child["inner"].get("use")
            if use and use["is_glob"]:
                yield from self.walk(use["id"], path)
            elif use:
                yield from self.walk(use["id"], f"{path}::{use['name']}")
            else:
                yield from self.walk(child["id"], f"{path}::{child['name']}")

    def path(self, path: Node) -> str:
        if path["id"] in self.paths:
            name = self.paths[path["id"]]
        else:
            # Other crates' items are listed under the private modules that define them.
            crate, *modules, last = self.defined_at[path["id"]]
            name = f"std::{modules[0]}::{last}" if crate in ("std", "core", "alloc") else f"{crate}::{last}"
        if not path["args"]:
            return name
        kind, inner = kind_of(path["args"])
        if kind == "parenthesized":
            output = f" -> {self.type(inner['output'])}" if inner["output"] else ""
            return f"{name}({', '.join(map(self.type, inner['inputs']))}){output}"
        parts = [self.argument(argument) for argument in inner["args"]]
        for tie in inner["constraints"]:
            kind, to = kind_of(tie["binding"])
            parts.append(
                tie["name"]
                + (f" = {self.type(to['type'])}" if kind == "equality" else f": {self.bounds(to)}")
            )
        return name + angled(parts)

    def argument(self, argument: Node) -> str:
        kind, inner = kind_of(argument)
        if kind == "lifetime":
            return self.elided if inner == "'_" and self.elided else str(inner)
        return self.type(inner) if kind == "type" else str(inner["expr"])

    def bounds(self, bounds: list[Node]) -> str:
        def one(kind: str, inner: Any) -> str:
            if kind == "outlives":
                return str(inner)
            return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])

        return " + ".join(one(*kind_of(bound)) for bound in bounds if "use" not in bound)

    def type(self, node: Node) -> str:
        match kind_of(node):
            case "generic", "Self":
                return self.owner
            case "primitive" | "generic", name:
                return str(name)
            case "resolved_path", path:
                return self.path(path)
            case "borrowed_ref", to:
                lifetime = to["lifetime"] or self.elided
                words = [lifetime, "mut" if to["is_mutable"] else "", self.type(to["type"])]
                return "&" + " ".join(filter(None, words))
            case "raw_pointer", to:
                return f"*{'mut' if to['is_mutable'] else 'const'} {self.type(to['type'])}"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "tuple", members:
                return f"({''.join(self.type(member) + ',' for member in members)})"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dynamic:
                return f"(dyn {' + '.join(self.path(each['trait']) for each in dynamic['traits'])})"
            case "qualified_path", to:
                return f"<{self.type(to['self_type'])} as {self.path(to['trait'])}>::{to['name']}"
        raise NotImplementedError(node)

    def generics(self, *scopes: Node) -> tuple[list[str], str]:
        """The parameters, and the `where` clause."""
        lifetimes, others, clauses = [], [], []
        for scope in scopes:
            for parameter in scope["params"]:
                name, (kind, inner) = parameter["name"], kind_of(parameter["kind"])
                if kind == "lifetime":
                    lifetimes.append(name)
                elif kind == "const":
                    others.append(f"const {name}: {self.type(inner['type'])}")
                elif not inner["is_synthetic"]:
                    others.append(f"{name}: {self.bounds(inner['bounds'])}")
            for predicate in (each["bound_predicate"] for each in scope["where_predicates"]):
                clauses.append(f"{self.type(predicate['type'])}: {self.bounds(predicate['bounds'])}")
        return lifetimes + others, f" where {', '.join(clauses)}" if clauses else ""

    def function(self, path: str, function: Node, *outer: Node) -> str:
        """A function of the same signature that calls it."""
        inputs, output = function["sig"]["inputs"], function["sig"]["output"]
        parameters, clause = self.generics(*outer, function["generics"])
        types = [self.type(node) for _, node in inputs]
        if inputs and inputs[0][0] == "self" and types[0].startswith("&") and not types[0].startswith("&'"):
            parameters, types[0], self.elided = ["'this", *parameters], "&'this " + types[0][1:], "'this"
        result, self.elided = f" -> {self.type(output)}" if output else "", ""
        names = [f"p{at}" for at in range(len(types))]
        declared = ", ".join(f"{name}: {type_}" for name, type_ in zip(names, types, strict=True))
        header = "".join(f"{word} " for word in ("const", "unsafe") if function["header"][f"is_{word}"])
        body = f"{path}({', '.join(names)})"
        return f"{header}fn call{angled(parameters)}({declared}){result}{clause} {{ {body} }}"

    def implementation(self, block: Node) -> Iterator[str]:
        if block["blanket_impl"] or block["is_negative"]:
            return
        self.owner = self.type(block["for"])
        if block["trait"]:
            if block["trait"]["path"] not in UNSTABLE_TRAITS:
                parameters, clause = self.generics(block["generics"])
                result = f"impl {self.path(block['trait'])}"
                yield f"fn has{angled(parameters)}(value: {self.owner}) -> {result}{clause} {{ value }}"
            return
        for item in (self.index[number] for number in block["items"]):
            kind, inner = kind_of(item["inner"])
            path = f"<{self.owner}>::{item['name']}"
            if kind == "function":
                yield self.function(path, inner, block["generics"])
            else:
                yield f"const HAS: {self.type(inner['type'])} = {path};"

    def fields(self, path: str, item: Node, structure: Node) -> Iterator[str]:
        if structure["kind"] == "unit":
            yield f"const HAS: {path} = {path};"
            return
        kind, shape = kind_of(structure["kind"])
        numbers = shape["fields"] if kind == "plain" else shape
        fields = [self.index[number] for number in numbers if number is not None]
        parameters, clause = self.generics(structure["generics"])
        head = f"fn fields{angled(parameters)}(value: {self.owner}){clause}"
        for field in fields:
            pointer = f"*const {self.type(field['inner']['struct_field'])}"
            yield f"{head} {{ let _: {pointer} = &raw const value.{field['name']}; }}"
        has_private = shape["has_stripped_fields"] if kind == "plain" else None in shape
        if not has_private and "non_exhaustive" not in item["attrs"]:
            all_fields = "".join(f"{field['name']}: _, " for field in fields)
            yield f"{head} {{ let {path} {{ {all_fields}}} = value; }}"

    def variants(self, path: str, item: Node, enumeration: Node) -> Iterator[str]:
        variants = [self.index[number] for number in enumeration["variants"]]
        parameters, clause = self.generics(enumeration["generics"])
        head = f"fn variants{angled(parameters)}(value: {self.owner}){clause}"
        can_be_cast, number = all(each["inner"]["variant"]["kind"] == "plain" for each in variants), -1
        for each in variants:
            name, variant = f"{path}::{each['name']}", each["inner"]["variant"]
            number = int(variant["discriminant"]["value"]) if variant["discriminant"] else number + 1
            if variant["kind"] == "plain":
                yield f"assert!({name} as isize == {number})" if can_be_cast else f"let _ = {name};"
                continue
            kind, shape = kind_of(variant["kind"])
            for field in (self.index[number] for number in (shape if kind == "tuple" else shape["fields"])):
                use = f"let _: {self.type(field['inner']['struct_field'])} = it;"
                yield f"{head} {{ if let {name} {{ {field['name']}: it, .. }} = value {{ {use} }} }}"
        if "non_exhaustive" not in item["attrs"]:
            arms = " | ".join(f"{path}::{each['name']} {{ .. }}" for each in variants)
            yield f"{head} {{ match value {{ {arms} => {{}} }} }}"

    def uses(self, path: str, item: Node) -> Iterator[str]:
        kind, inner = kind_of(item["inner"])
        if kind == "function":
            yield self.function(path, inner)
        elif kind == "constant":
            yield f"const HAS: {self.type(inner['type'])} = {path};"
        elif kind == "trait":
            yield f"use {path};"
        else:
            self.owner = path + angled([parameter["name"] for parameter in inner["generics"]["params"]])
            if kind == "type_alias":
                parameters = angled(self.generics(inner["generics"])[0])
                yield f"fn alias{parameters}(value: {self.owner}) -> {self.type(inner['type'])} {{ value }}"
                return
            yield from {"struct": self.fields, "enum": self.variants}[kind](path, item, inner)
            for number in inner["impls"]:
                yield from self.implementation(self.index[number]["inner"]["impl"])


def main() -> None:
    document = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    crate = Crate(document)
    print("// Recorded by tools/freeze-abi, and never edited: a use of each public item of this release.")
    for path, number in crate.public:
        print(f"\n// {path}")
        gate = '#[cfg(feature = "files")] ' if path.startswith("seamlight::files::") else ""
        for use in crate.uses(path, crate.index[number]):
            print(f"{gate}const _: () = {{ {use} }};")


if __name__ == "__main__":
    main()
