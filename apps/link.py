"""`cyblast link`: commands with the names of BLAST's programs, for pipelines that call those."""

import os
import shlex
import sys
from collections.abc import Sequence

from cyblast.apps.commands import NCBI_COMMANDS
from cyblast.apps.failures import UsageError
from cyblast.apps.streams import print_text

HELP = """\
usage: cyblast link [-remove] DIR

Put a command named after each program of BLAST+ and legacy BLAST in DIR, which is made if need be. With DIR first on
PATH, pipelines run cyblast in their place. A file that this command did not make is never replaced or removed.

  -remove    take the commands away again"""

MARK = "# Made by `cyblast link`, which may replace or remove this file."
# A shell script, since the path in a #! line may hold no blanks. With -E, the pipeline's PYTHONPATH and PYTHONHOME
# cannot lead this Python astray; and the working directory, which -c would search first, is dropped.
SCRIPT = """\
#!/bin/sh
{mark}
exec {python} -E -c {code} {name} "$@"
"""
CODE = "import sys; sys.path[:1] = {extra!r}; from cyblast.apps.main import main; sys.exit(main())"


def run(arguments: Sequence[str]) -> None:
    if not arguments or {"-h", "-help", "--help"}.intersection(arguments):
        return print_text(HELP)
    folders = [word for word in arguments if word not in ("-remove", "--remove")]
    if len(folders) != 1 or folders[0].startswith("-") or not folders[0]:
        raise UsageError("cyblast link takes one folder, and no flag but -remove")
    folder = os.path.abspath(folders[0])
    if len(folders) < len(arguments):
        print_text(f"Removed {remove_commands(folder)} commands from {folder}.")
    else:
        make_commands(folder)
        advice = f'To use them:\n  export PATH={shlex.quote(folder)}:"$PATH"'
        print_text(f"Put {len(NCBI_COMMANDS)} commands in {folder}. {advice}")


def make_commands(folder: str) -> None:
    """All of them or none, since a mix with another BLAST's programs would go unnoticed."""
    paths = {name: os.path.join(folder, name) for name in NCBI_COMMANDS}
    if foreign := [name for name, path in paths.items() if os.path.lexists(path) and not _is_ours(path)]:
        raise UsageError(f"{folder} has {', '.join(foreign)}, which cyblast link did not make; choose another folder")
    os.makedirs(folder, exist_ok=True)
    python, code = shlex.quote(sys.executable), shlex.quote(CODE.format(extra=_borrowed_paths()))
    for name, path in paths.items():
        _replace(path, SCRIPT.format(mark=MARK, python=python, code=code, name=name))


def remove_commands(folder: str) -> int:
    paths = [
        path for name in os.listdir(folder) if name in NCBI_COMMANDS if _is_ours(path := os.path.join(folder, name))
    ]
    for path in paths:
        os.remove(path)
    return len(paths)


def _borrowed_paths() -> list[str]:
    """Where this process finds modules only thanks to PYTHONPATH. cyblast itself may be there."""
    return [os.path.abspath(path) for path in os.environ.get("PYTHONPATH", "").split(os.pathsep) if path]


def _is_ours(path: str) -> bool:
    if os.path.islink(path) or not os.path.isfile(path):
        return False
    with open(path, "rb") as stream:
        return stream.read(len(SCRIPT) + len(MARK)).split(b"\n")[1:2] == [MARK.encode()]


def _replace(path: str, text: str) -> None:
    """In one step, as a running pipeline may be about to call the command."""
    draft = f"{path}.{os.getpid()}.new"
    descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o777)
    try:
        with open(descriptor, "wb") as stream:
            stream.write(os.fsencode(text))
        os.replace(draft, path)
    except BaseException:
        os.remove(draft)
        raise
