"""Writing a file so that, wherever the process stops, it is the old one or the new one."""

import os
from contextlib import suppress


def write_whole(path: str, content: bytes) -> None:
    """The path must not be a device or a link, which would be replaced."""
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    draft = f"{path}.{os.getpid()}.draft"
    try:
        with open(draft, "wb") as stream:
            stream.write(content)
        os.replace(draft, path)
    finally:
        with suppress(FileNotFoundError):
            os.remove(draft)
