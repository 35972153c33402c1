"""Searching on the workers of a Dask cluster. Only `connection` knows Dask."""
