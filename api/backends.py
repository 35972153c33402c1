"""Which instruction set to use."""

import os

from cyblast.api.errors import OptionError
from cyblast.core.backend import Backend


def find_backend() -> Backend:
    """That of CYBLAST_SIMD, or else the fastest."""
    try:
        return Backend(os.environ.get("CYBLAST_SIMD"))
    except ValueError as error:
        raise OptionError(f"CYBLAST_SIMD: {error}") from None
