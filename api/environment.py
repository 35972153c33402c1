"""The choices that environment variables make: the release of BLAST+ to behave as, and the instruction set."""

import os
from typing import TYPE_CHECKING

from cyblast.api.errors import OptionError
from cyblast.api.options import choose
from cyblast.core.options import RELEASES, Release, SearchOptions

if TYPE_CHECKING:
    from cyblast.core.backend import Backend


def find_release(name: str | None = None) -> Release:
    """The named one, else that of CYBLAST_RELEASE, else the latest."""
    if name is not None:
        return choose("release", name, RELEASES)
    name = os.environ.get("CYBLAST_RELEASE")
    return choose("CYBLAST_RELEASE", name, RELEASES) if name else SearchOptions().release


def find_backend() -> "Backend":
    """That of CYBLAST_SIMD, or else the fastest."""
    from cyblast.core.backend import Backend  # which the programs that do not search are spared

    try:
        return Backend(os.environ.get("CYBLAST_SIMD"))
    except ValueError as error:
        raise OptionError(f"CYBLAST_SIMD: {error}") from None
