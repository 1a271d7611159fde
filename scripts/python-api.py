#!/usr/bin/env python3
"""Writes the Python package's functions and types from the OpenAPI document.

    hfray openapi --json | scripts/python-api.py [--check]

With --check it writes nothing, and fails if a file is out of date.
"""

from __future__ import annotations

import json
import keyword
import re
import sys
import textwrap
from collections import defaultdict
from pathlib import Path
from typing import Any

Schema = dict[str, Any]

PACKAGE = Path(__file__).resolve().parents[1] / "python/hfray"
GENERATED = "Generated from openapi.yaml by `make openapi`. Do not edit."
# The Python type and the NumPy type of each JSON type.
SCALARS = {
    "number": ("float", "np.float64"),
    "integer": ("int", "np.int64"),
    "boolean": ("bool", "np.bool_"),
    "string": ("str", "np.str_"),
}
# What a request may give for each.
INPUTS = {"number": "Number", "integer": "int", "boolean": "bool", "string": "Text", "null": "None"}


def target(schema: Schema) -> str:
    """The name of the schema that this one refers to, if it does."""
    return str(schema.get("$ref", "")).rpartition("/")[2]


def choices(schema: Schema) -> list[Schema]:
    """The forms that a schema allows, each with a reference or at most one type."""
    if isinstance(schema.get("type"), list):
        return [{**schema, "type": name} for name in schema["type"]]
    inner = schema.get("oneOf") or schema.get("anyOf")
    return [form for one in inner for form in choices(one)] if inner else [schema]


def description(schema: Schema) -> str:
    return next((one["description"] for one in [schema, *choices(schema)] if "description" in one), "")


def docstring(text: str) -> list[str]:
    safe = text.replace("\\", "\\\\").rstrip() + (" " if text.endswith('"') else "")
    return textwrap.wrap(f'"""{safe}"""', 116, initial_indent="    ", subsequent_indent="    ") if text else []


def block(head: str, lines: list[str]) -> str:
    return "\n".join([head, *(lines or ["    pass"])])


def module(summary: str, imports: str, blocks: list[str]) -> str:
    return "\n\n\n".join([f'"""{summary}\n\n{GENERATED}\n"""\n\n{textwrap.dedent(imports).strip()}', *blocks]) + "\n"


def camel(name: str) -> str:
    return "".join(word.capitalize() for word in re.split(r"[\W_]+", name))


class Inputs:
    """The types of the requests: a TypedDict for each object."""

    def __init__(self, named: dict[str, Schema], requests: dict[str, Schema]) -> None:
        self.named = named
        self.blocks: dict[str, str] = {}
        # A field that several requests have in common is declared once, in a class that they all extend.
        owners = defaultdict(list)
        for request, schema in requests.items():
            for name, field in schema["properties"].items():
                owners[name, json.dumps(field), name in schema.get("required", [])].append(request)
        groups: dict[tuple[str, ...], Schema] = defaultdict(lambda: {"properties": {}, "required": []})
        for (name, field, is_required), users in owners.items():
            groups[tuple(users)]["properties"][name] = json.loads(field)
            groups[tuple(users)]["required"] += [name] * is_required
        bases = defaultdict(list)
        for number, (sharers, shared) in enumerate((item for item in groups.items() if len(item[0]) > 1), 1):
            self.typed_dict(f"_Shared{number}", shared, [])
            for request in sharers:
                bases[request].append(f"_Shared{number}")
        for request, schema in requests.items():
            self.typed_dict(request, {**groups[request,], "description": description(schema)}, bases[request])

    def annotation(self, schema: Schema, name: str) -> str:
        """`name` is for any object that has none of its own."""
        forms = choices(schema)
        objects = [form for form in forms if "properties" in form]
        annotations = [self.form(form, name + (self.tag(form, objects) if len(forms) > 1 else "")) for form in forms]
        return " | ".join(dict.fromkeys(annotations))

    @staticmethod
    def tag(form: Schema, objects: list[Schema]) -> str:
        """What tells one of a union's objects from the others."""
        if form not in objects:
            return ""
        tags = [field["enum"][0] for field in form["properties"].values() if len(field.get("enum", [])) == 1]
        return camel(tags[0]) if tags else f"Fields{objects.index(form) or ''}"

    def form(self, form: Schema, name: str) -> str:
        if known := target(form):
            if known not in self.blocks:
                self.blocks[known] = ""
                annotation = "Instant" if known == "Time" else self.annotation(self.named[known], known)
                if annotation != known:
                    self.blocks[known] = f"{known}: TypeAlias = {annotation!r}"
            return known
        if "enum" in form:
            return f"Literal[{', '.join(map(json.dumps, form['enum']))}]"
        if "properties" in form:
            return self.typed_dict(name, form, [])
        if form.get("type") == "array":
            return f"Sequence[{self.annotation(form.get('items') or {}, name + 'Item')}] | Array"
        return "Mapping[str, Any]" if form.get("type") == "object" else INPUTS.get(form.get("type", ""), "Any")

    def typed_dict(self, name: str, schema: Schema, bases: list[str]) -> str:
        fields, lines = {}, docstring(description(schema))
        for field, inner in schema["properties"].items():
            annotation = self.annotation(inner, name + camel(field))
            fields[field] = f"Required[{annotation}]" if field in schema.get("required", []) else annotation
            lines += [f"    {field}: {fields[field]}", *docstring(description(inner))]
        if any(map(keyword.iskeyword, fields)):
            self.blocks[name] = f"{name} = TypedDict({name!r}, {fields}, total=False)"
        else:
            self.blocks[name] = block(f"class {name}({', '.join(bases) or 'TypedDict'}, total=False):", lines)
        return name

    def text(self) -> str:
        imports = """
            from __future__ import annotations

            from collections.abc import Mapping, Sequence
            from typing import Any, Literal, Required, TypeAlias, TypedDict

            from ._request import Array, Instant, Number, Text
        """
        return module("The fields of each job's request.", imports, list(self.blocks.values()))


class Answers:
    """The types of the answers: a Record for each object, and a Table for a list of them."""

    def __init__(self, named: dict[str, Schema], answers: dict[str, Schema]) -> None:
        self.named = named
        self.blocks: dict[str, list[str]] = {}
        for name, schema in answers.items():
            self.record(name, schema, "Answer")

    def forms(self, schema: Schema) -> list[Schema]:
        """Its choices, with every reference followed and kept as a `title`."""
        return [
            {**form, "title": target(one)} if target(one) else form
            for one in choices(schema)
            for form in (self.forms(self.named[target(one)]) if target(one) else [one])
        ]

    def members(self, schema: Schema) -> tuple[dict[str, Schema], set[str]]:
        """The members that any of its forms has, and those that all of them always give."""
        found: dict[str, Schema] = {}
        given = []
        for form in self.forms(schema):
            if form.get("type") == "null":
                continue
            parts = [self.members(part) for part in form.get("allOf", [])]
            parts.append((form.get("properties", {}), set(form.get("required", []))))
            found = {**found, **{name: member for members, _ in parts for name, member in members.items()}}
            given.append(set().union(*(required for _, required in parts)))
        return found, set.intersection(*given)

    def shape(self, schema: Schema) -> tuple[int, str, Schema]:
        """How many lists deep its values lie, and their JSON type and schema. The type of a mixture is blank."""
        forms = [form for form in self.forms(schema) if form.get("type") != "null"]
        kinds = {"object" if "properties" in form or "allOf" in form else form.get("type", "") for form in forms}
        if kinds == {"array"} and len(forms) == 1:
            depth, kind, inner = self.shape(forms[0].get("items") or {})
            return depth + 1, kind, inner
        kind = kinds.pop() if len(kinds) == 1 else ""
        is_known = kind in SCALARS or (kind == "object" and self.members(schema)[0])
        return 0, kind if is_known else "", schema

    def axes(self, members: dict[str, Schema]) -> dict[str, tuple[str, ...]]:
        """The axes of each array on a grid.

        A description may name them, as `[range][height]`. Otherwise the first arrays are the axes, in their order.
        """
        shapes = {name: self.shape(member) for name, member in members.items()}
        depths = {name: depth for name, (depth, kind, _) in shapes.items() if depth and kind != "object"}
        vectors = [name for name, depth in depths.items() if depth == 1]
        first = vectors[: max(depths.values(), default=0)]
        found = {}
        for name, depth in depths.items():
            words = re.findall(r"\[(\w+)\]", description(members[name]))
            stated = [axis for word in words for axis in vectors if word in axis and axis != name]
            axes = stated if len(stated) == len(words) == depth else first[:depth]
            if len(axes) == depth and name not in axes and (words or name not in first):
                found[name] = tuple(axes)
        return found

    def record(self, name: str, schema: Schema, base: str = "Record") -> None:
        if name in self.blocks:
            return
        self.blocks[name] = []
        members, always_given = self.members(schema)
        axes, single, several, listed = self.axes(members), docstring(description(self.forms(schema)[0])), [], []
        for member, inner in members.items():
            depth, kind, element = self.shape(inner)
            python, dtype = SCALARS.get(kind, ("Any", "np.object_"))
            is_optional = member not in always_given or any(form.get("type") == "null" for form in self.forms(inner))
            if kind == "object" and depth < 2:
                record = self.forms(element)[0].get("title", name + camel(member))
                self.record(record, element)
                spec = f"{'table' if depth else 'record'!r}, record={record!r}"
                one, many = record + "Table" * depth, f"{record}Table"
                is_optional &= not depth
            elif depth:
                spec = f"'array', {dtype}" + (f", axes={axes[member]}" if member in axes else "")
                one, many = f"NDArray[{dtype}]", f"list[NDArray[{dtype}]]"
            else:
                spec = f"'value', {dtype}"
                one, many = python, f"NDArray[{'Any' if is_optional and kind != 'number' else dtype}]"
            listed.append(f"        {member!r}: Member({spec}),")
            if not keyword.iskeyword(member):
                single += [f"    {member}: {one}{' | None' * is_optional}", *docstring(description(inner))]
                # A table is a sequence, whose methods have these names.
                several += [f"    {member}: {many}" + "  # type: ignore[assignment]" * (member in ("index", "count"))]
        self.blocks[name].append(block(f"class {name}({base}):", [*single, "    _members = {", *listed, "    }"]))
        if base == "Record":
            shared = [f"    _record = {name}", f"    _members = {name}._members"]
            self.blocks[name].append(block(f"class {name}Table(Table[{name}]):", several + shared))

    def text(self) -> str:
        imports = """
            from __future__ import annotations

            from typing import Any

            import numpy as np
            from numpy.typing import NDArray

            from ._members import Member
            from ._records import Answer, Record, Table
        """
        blocks = [one for pair in self.blocks.values() for one in pair]
        return module("The members of each job's answer.", imports, blocks)


def files(document: Schema) -> dict[str, str]:
    named = document["components"]["schemas"]
    requests, answers, functions = {}, {}, []
    jobs = {path["post"]["operationId"]: path["post"] for path in document["paths"].values() if "post" in path}
    for job, post in jobs.items():
        asked = post["requestBody"]["content"]["application/json"]["schema"]
        given = post["responses"]["200"]["content"]["application/json"]["schema"]
        request, answer = f"{camel(job)}Request", f"{camel(job)}Response"
        requests[request], answers[answer] = named.get(target(asked), asked), given
        head = f"def {job}(**fields: Unpack[inputs.{request}]) -> answers.{answer}:"
        lines = docstring(f"{post['summary']}. `hfray.inputs.{request}` describes the keywords.")
        lines.append(f"    return call({job!r}, answers.{answer}, fields)")
        functions.append(block(f"@keywords_of(inputs.{request})\n{head}", lines))
    imports = f"""
        from typing import Unpack

        from . import answers, inputs
        from ._call import call, keywords_of

        __all__ = {sorted(jobs)}
    """
    return {
        "_jobs.py": module("A function for each job.", imports, functions),
        "inputs.py": Inputs(named, requests).text(),
        "answers.py": Answers(named, answers).text(),
    }


def main() -> None:
    for name, text in files(json.load(sys.stdin.buffer)).items():
        path = PACKAGE / name
        if "--check" not in sys.argv:
            path.write_bytes(text.encode())
        elif path.read_text(encoding="utf-8") != text:
            sys.exit(f"python/hfray/{name} is out of date: run `make openapi`")


if __name__ == "__main__":
    main()
