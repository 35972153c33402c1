"""The former place of `find_backend`."""

from cyblast.api.environment import find_backend as find_backend
