"""Fails if source files import each other in a circle, or an import runs up the layers.

    python3 scripts/check-layers.py [SRC]

An import leads to the file that defines the item, through any re-exports. Declaring a child
module or re-exporting its items is no import. Test code may import anything.
"""

from __future__ import annotations

import re
import sys
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

# The top-level modules, lowest first. Each may import from its own row and from earlier ones.
LAYERS = [
    "code error warning math output job",
    "earth",
    "input",
    "feed",
    "ionosphere space_weather",
    "reports",
    "ray",
    "analytic smoothing",
    "radio",
    "propagation homing link",
    "environment",
    "learning",
    "predict",
    "plot export validation",
    "deck library",
    "endpoint",
    "http",
    "cli",
    "internals",
]
RANKS = {name: rank for rank, row in enumerate(LAYERS) for name in row.split()}

COMMENT_OR_LITERAL = re.compile(
    r"""//[^\n]*|/\*.*?\*/|\bb?r(\#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL
)
TEST_ONLY = re.compile(r"#\[cfg\((?:all\()?test\b[^\]]*\]")
USE = re.compile(r"(\bpub(?:\([^)]*\))?\s+)?\buse\s+([\w:{][^;]*);")
CHILD = re.compile(r"\bmod\s+(\w+)\s*;")
DEFINITION = re.compile(
    r"^(?:pub(?:\([^)]*\))?\s+)?(?:(?:const|async|unsafe)\s+)*"
    r"(?:fn|struct|enum|trait|type|const|static|macro_rules!)\s+(\w+)",
    re.MULTILINE,
)
INLINE_PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


@dataclass
class Import:
    path: list[str]
    # The name that it brings in: `*` for a glob.
    name: str
    is_reexport: bool


@dataclass(eq=False)
class Module:
    file: Path
    parent: Module | None
    # The top-level module that holds it. The crate's root has none.
    layer: str | None
    # Its code, without comments, literals, tests, `use` and `mod`.
    body: str = ""
    defined: set[str] = field(default_factory=set)
    imports: list[Import] = field(default_factory=list)
    children: dict[str, Module] = field(default_factory=dict)


@dataclass
class Target:
    """An item of a module or, without a name, the module itself."""

    module: Module
    item: str | None = None


# For each file, the items that it takes from each other file.
Graph = dict[Module, dict[Module, set[str]]]


def without_tests(code: str) -> str:
    """Drops each item, field or statement that is marked `#[cfg(test)]`."""
    while marker := TEST_ONLY.search(code):
        depth, end = 0, marker.end()
        for end in range(marker.end(), len(code)):
            depth += (code[end] in "{([") - (code[end] in "})]")
            if depth < 0 or (depth == 0 and code[end] in ";}"):
                break
        code = code[: marker.start()] + code[end + (depth == 0) :]
    return code


def use_tree(text: str) -> Iterator[tuple[list[str], str]]:
    """Each path of a `use`, with the name that it brings in."""
    prefixes: list[list[str]] = [[]]
    path: list[str] = []
    alias = None
    for token in re.findall(r"\bas\s+\w+|\w+|[*{},]", text + ","):
        if token == "{":
            prefixes.append(prefixes[-1] + path)
            path = []
        elif token in ",}":
            if path:
                whole = prefixes[-1] + ([] if path == ["self"] else path)
                yield whole, alias or whole[-1]
            if token == "}":
                prefixes.pop()
            path, alias = [], None
        elif len(token.split()) == 2:
            alias = token.split()[1]
        else:
            path.append(token)


def load(file: Path, parent: Module | None = None, layer: str | None = None) -> Module:
    code = without_tests(COMMENT_OR_LITERAL.sub(" ", file.read_text(encoding="utf-8")))
    module = Module(file, parent, layer, CHILD.sub("", USE.sub("", code)))
    module.defined = set(DEFINITION.findall(code))
    for visibility, tree in USE.findall(code):
        module.imports += [Import(path, name, bool(visibility)) for path, name in use_tree(tree)]
    folder = file.parent if file.name in ("lib.rs", "mod.rs") else file.with_suffix("")
    for name in CHILD.findall(code):
        own = folder / f"{name}.rs"
        child = own if own.exists() else folder / name / "mod.rs"
        module.children[name] = load(child, module, layer or name)
    return module


def modules(module: Module) -> Iterator[Module]:
    yield module
    for child in module.children.values():
        yield from modules(child)


Seen = frozenset[tuple[Module, str]]


def look_up(module: Module, name: str, is_last: bool, seen: Seen) -> Target | None:
    """What a name means in a module. A function may share its name with a module."""
    if (module, name) in seen:
        return None
    if is_last and name in module.defined:
        return Target(module, name)
    if not is_last and name in module.children:
        return Target(module.children[name])
    seen |= {(module, name)}
    for own in sorted(module.imports, key=lambda own: own.name == "*"):
        path = [*own.path[:-1], name] if own.name == "*" else own.path
        if own.name in (name, "*") and (found := resolve(module, path, seen)):
            return found
    if name in module.children:
        return Target(module.children[name])
    return Target(module, name) if name in module.defined else None


def resolve(module: Module, path: list[str], seen: Seen = frozenset()) -> Target | None:
    """Where a path leads, or None if it leads out of the crate."""
    for count, name in enumerate(path, 1):
        if name == "crate":
            while module.parent:
                module = module.parent
        elif name == "super":
            module = module.parent or module
        elif name != "self":
            found = look_up(module, name, count == len(path), seen)
            if found is None or found.item:
                return found
            module = found.module
    return Target(module)


def imported_items(module: Module) -> dict[Module, set[str]]:
    paths = [own.path for own in module.imports if not own.is_reexport and own.name != "*"]
    paths += [path.split("::") for path in set(INLINE_PATH.findall(module.body))]
    # A name that came in by a glob or a re-export counts once the code uses it.
    brought_in = r"(?<![\w:.])(?:[A-Z]\w*|\w+(?=[(!]))"
    paths += [[name] for name in set(re.findall(brought_in, module.body))]
    items: dict[Module, set[str]] = {}
    for target in (resolve(module, path) for path in sorted(paths)):
        if target and target.item and target.module is not module:
            items.setdefault(target.module, set()).add(target.item)
    return items


def shortest_circle(graph: Graph, start: Module) -> list[Module] | None:
    trails, reached = deque([[start]]), set()
    while trails:
        trail = trails.popleft()
        for following in graph[trail[-1]]:
            if following is start:
                return trail
            if following not in reached:
                reached.add(following)
                trails.append([*trail, following])
    return None


def faults(source: Path) -> Iterator[str]:
    root = load(source / "lib.rs")
    graph = {module: imported_items(module) for module in modules(root)}

    def described(user: Module, used: Module) -> str:
        files = [module.file.relative_to(source).as_posix() for module in (user, used)]
        return f"{files[0]} takes {', '.join(sorted(graph[user][used]))} from {files[1]}"

    for name in sorted(root.children.keys() - RANKS.keys()):
        yield f"no layer: add `{name}` to LAYERS in {Path(__file__).name}"
    reported = set()
    for user, imports in graph.items():
        for used in imports:
            if user.layer in RANKS and RANKS.get(used.layer, 0) > RANKS[user.layer]:
                yield f"upward: {described(user, used)}"
        circle = shortest_circle(graph, user)
        if circle and frozenset(circle) not in reported:
            reported.add(frozenset(circle))
            steps = zip(circle, [*circle[1:], user])
            yield "circle: " + "; ".join(described(*step) for step in steps)


if __name__ == "__main__":
    default = Path(__file__).resolve().parent.parent / "src"
    sys.exit("\n".join(faults(Path(sys.argv[1]) if sys.argv[1:] else default)) or None)
