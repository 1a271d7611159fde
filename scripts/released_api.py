"""Writes a Rust module that compiles only while a release's public items keep their names and types."""

import re
from collections.abc import Iterator

HEADER = """\
//! Every public field, variant and function of a release, from `scripts/record-release.py`.
#![allow(dead_code, unused_imports, clippy::all, clippy::pedantic)]

use std::{collections::BTreeMap, path::PathBuf, time::Duration};

use hfray::*;
use serde_json::Value;
"""
# The derived traits that a program can rely on, by their full names.
TRAITS = {
    **{name: name for name in ("Clone", "Copy", "Default", "PartialEq", "Eq")},
    "Debug": "std::fmt::Debug",
    "Hash": "std::hash::Hash",
    "Serialize": "serde::Serialize",
    "Deserialize": "serde::de::DeserializeOwned",
}


def definitions(name: str, sources: dict[str, str]) -> dict[str, re.Match[str]]:
    """By file, each public type of this name: its attributes, its kind and its body."""
    pattern = rf"^((?:#\[.*\n)*)pub (struct|enum) {name}\b[^{{;]*(?:;|\{{\n((?s:.*?))^\}})"
    found = {path: re.search(pattern, text, re.MULTILINE) for path, text in sources.items()}
    return {path: match for path, match in found.items() if match}


def members(name: str, definition: re.Match[str]) -> Iterator[str]:
    attributes, kind, body = definition.groups("")
    derived = [path for word, path in TRAITS.items() if re.search(rf"\b{word}[,)]", attributes)]
    if derived and f"{name}<" not in definition[0].partition("{")[0]:
        yield f"fn f() where {name}: {' + '.join(derived)} {{}}"
    if kind == "enum":
        variants = re.findall(r"^    ([A-Z]\w*),$", body, re.MULTILINE)
        yield f"fn f() {{ let _ = [{', '.join(f'{name}::{each}' for each in variants)}]; }}"
    elif fields := re.findall(r"^    pub (\w+): (.*),$", body, re.MULTILINE):
        reads = " ".join(f"let _: {type_} = it.{field};" for field, type_ in fields)
        yield f"fn f(it: {name}) {{ {reads} }}"


def functions(name: str, source: str) -> Iterator[str]:
    """For each public method, a function with its signature that calls it."""
    blocks = rf"^impl(<.*?>)? ({name}(?:<\w+>)?) \{{\n((?s:.*?))^\}}"
    for outer, owner, block in re.findall(blocks, source, re.MULTILINE):
        signatures = r"^    pub (?:const )?fn (\w+)(<.*?>)?\(((?s:.*?))\)( -> [^{]*)? \{$"
        for method, inner, given, result in re.findall(signatures, block, re.MULTILINE):
            given = re.sub(r"\bmut (?=self,|self$)", "", " ".join(given.split()))
            given = re.sub(r"^(&(?:mut )?)?self", r"it: \1Self", given)
            call = f"<Self>::{method}({', '.join(re.findall(r'([a-z_0-9]+): ', given))})"
            line = f"fn f{outer or inner}({given}){result} {{ {call} }}"
            yield line.replace("Self", owner)


def module(sources: dict[str, str]) -> str:
    """`sources` has the text of each file under src/, by its path."""
    items = []
    for parent, names in re.findall(r"^pub use (\w+)[\w:]*::([^;]*);", sources["src/lib.rs"], re.M):
        for name in re.findall(r"\b[A-Z]\w+", names):
            items.append(f"use hfray::{name} as _;")
            everywhere = definitions(name, sources)
            own = [path for path in everywhere if path.startswith(f"src/{parent}")]
            if not own:
                continue
            # A private type may have the same name. Of the two, the public one is non-exhaustive.
            path = max(own, key=lambda path: "non_exhaustive" in everywhere[path][1])
            items += members(name, everywhere[path])
            for source in sources.values() if len(everywhere) == 1 else [sources[path]]:
                items += functions(name, source)
    return HEADER + "\n" + "".join(f"const _: () = {{ {item} }};\n" for item in items)
