"""Cargo forbids cycles between crates. This forbids them between the modules of one."""

import re
from collections import defaultdict
from graphlib import TopologicalSorter

import pytest

from rig.site import PROJECT

USE = re.compile(r"\buse ([^;]+);")
INLINE_PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


def sources(crate):
    """The code of each module, by its path. Comments may name anything, and so may tests."""
    root = PROJECT / "crates" / crate / "src"
    modules = {}
    for file in root.rglob("*.rs"):
        path = tuple(part for part in file.relative_to(root).with_suffix("").parts if part != "mod")
        if "tests" not in path:
            modules[() if path == ("lib",) else path] = re.sub("//.*", "", file.read_text())
    return modules


def flatten(tree):
    """`a::{b, c as d}` gives the name and path of each: b for a::b, and d for a::c."""
    while group := re.search(r"((?:\w+::)*)\{([^{}]*)\}", tree):
        items = [group[1] + item.strip() for item in group[2].split(",") if item.strip()]
        tree = tree[: group.start()] + ",".join(items) + tree[group.end() :]
    for item in tree.split(","):
        path, _, alias = item.strip().partition(" as ")
        parts = tuple(part for part in path.split("::") if part != "self")
        yield alias or parts[-1], parts


def imports(code):
    return dict(item for tree in USE.findall(code) for item in flatten(tree))


def home(modules, module, path):
    """The module that defines what `path` names in `module`, behind all re-exports."""
    if not path:
        return module
    first, rest = path[0], path[1:]
    if first in ("crate", "super"):
        return home(modules, module[:-1] if first == "super" else (), rest)
    if (*module, first) in modules:
        return home(modules, (*module, first), rest)
    origin = imports(modules[module]).get(first)
    if origin is None:
        return module
    is_ours = origin[0] in ("crate", "super") or (*module, origin[0]) in modules
    return home(modules, module, origin + rest) if is_ours else None


def uses_between_siblings(modules):
    """A folder counts as one, so that two folders cannot use each other either."""
    uses = defaultdict(set)
    for module, code in modules.items():
        inline = [tuple(path.split("::")) for path in INLINE_PATH.findall(USE.sub("", code))]
        for path in [*imports(code).values(), *inline]:
            used = home(modules, module, path) or ()
            for depth, (ours, theirs) in enumerate(zip(module, used, strict=False), start=1):
                if ours != theirs:
                    uses[module[:depth]].add(used[:depth])
                    break
    return uses


@pytest.mark.essential
@pytest.mark.parametrize("crate", ["link", "runs"])
def test_no_modules_use_each_other(crate):
    uses = uses_between_siblings(sources(crate))
    assert uses
    # The error names the cycle.
    TopologicalSorter(uses).prepare()
