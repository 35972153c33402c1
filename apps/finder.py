"""A shorter way to cyblast's own modules. A small search imports some 150, and Python's search for each adds up."""

import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec, SourceFileLoader

_KINDS = ((".py", SourceFileLoader), (EXTENSION_SUFFIXES[0], ExtensionFileLoader), ("/__init__.py", SourceFileLoader))


class Finder:
    """Looks where a plain installation has the file, and leaves any other case to Python."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if not name.startswith("cyblast.") or not isinstance(path, list) or not path:
            return None
        stem = f"{path[0]}/{name.rpartition('.')[2]}"
        for ending, loader in _KINDS:
            if os.access(file := stem + ending, os.F_OK):
                spec = ModuleSpec(name, loader(name, file), origin=file)
                spec.has_location = True
                spec.submodule_search_locations = [stem] if ending.startswith("/") else None
                return spec
        return None


def hasten_imports() -> None:
    """For the command's own process only."""
    sys.meta_path.insert(0, Finder())
    sys.setdlopenflags(os.RTLD_LAZY)  # a run calls few of the functions that a compiled module names
