"""Moved."""

from cyblast.api.db.writer.make import make_database

__all__ = ["make_database"]
