"""Warnings for those who call from Python."""

import sys
import warnings
from types import FrameType

from cyblast.api.errors import BlastWarning


def warn_user(message: str) -> None:
    """Issue a BlastWarning that points at the first line outside cyblast."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("cyblast."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, BlastWarning, stacklevel=level)
