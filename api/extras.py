"""Optional dependencies."""

from importlib import import_module
from typing import Any

from cyblast.api.errors import MissingExtraError


def require(module: str, extra: str, purpose: str) -> Any:
    """Import a module that comes with one of cyblast's extras, or say how to get it."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise MissingExtraError(
            f"{purpose} needs {package}, which comes with cyblast's extras [{extra}] and [all]: pip install {package}",
            name=module,
        ) from error
