"""Mistakes that GCC's C++ library forgives, and that of macOS does not."""

import re

from support.examples import ROOT


def test_algorithms_get_the_address_of_a_function():
    """Without `&`, Cython makes the function's own type the template argument, on which libc++'s sort crashes."""
    sources = {path: path.read_text() for folder in ("core", "api") for path in (ROOT / folder).rglob("*.p[xy][dx]")}
    predicates = {name for text in sources.values() for name in re.findall(r"cdef (?:inline )?bint (\w+)\(", text)}
    last_arguments = [
        (path.name, argument)
        for path, text in sources.items()
        for imported in re.findall(r"from libcpp.algorithm cimport (.*)", text)
        for algorithm in imported.split(", ")
        for argument in re.findall(rf"(?<![\w.]){algorithm}\(.*?, (&?\w+)\)", text)
    ]
    assert any(argument.startswith("&") for _, argument in last_arguments)
    assert [(name, argument) for name, argument in last_arguments if argument in predicates] == []
