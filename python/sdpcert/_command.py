"""Runs the two programs that the wheel installs.

A search is a process of its own. So it holds no lock of the interpreter, Ctrl-C ends it at once,
and running out of memory does not take a notebook with it.
"""

import functools
import importlib.metadata
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ._errors import Error, InputError, Rejected, Undecided

_EXCEPTIONS = {1: Rejected, 2: InputError}
_UNDECIDED = 3

#: Waits for its input to end, which happens when this process does. Then it ends the process `$1`
#: and removes the folder `$2`. It outlives the signals that are sent to a whole process group.
_GUARD = 'trap "" HUP INT TERM; read -r line; kill -KILL "$1"; rm -rf "$2"'


@functools.cache
def _locate(program: str) -> str:
    """The program that came with this package, even if its environment is not on the PATH."""
    try:
        files = importlib.metadata.files("sdpcert") or []
    except importlib.metadata.PackageNotFoundError:
        files = []
    own = (str(file.locate()) for file in files if file.name in (program, f"{program}.exe"))
    path = next(filter(None, map(shutil.which, [*own, program])), None)
    if path is None:
        raise Error(f"the program {program} is missing: install this package with pip")
    return path


@contextmanager
def folder(files: Mapping[str, bytes]) -> Iterator[Path]:
    """A temporary folder that holds these files."""
    with tempfile.TemporaryDirectory(prefix="sdpcert-") as name:
        for file, content in files.items():
            Path(name, file).write_bytes(content)
        yield Path(name)


@contextmanager
def _guarded(process: subprocess.Popen[str], inside: Path) -> Iterator[None]:
    """Ends the program even if Python ends without unwinding, as it does on SIGTERM.

    A signal handler would not do: only the main thread can set one, and it belongs to the user.
    """
    if os.name != "posix":
        yield
        return
    command = ["/bin/sh", "-c", _GUARD, "sdpcert-guard", str(process.pid), str(inside)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as guard:
        try:
            yield
        finally:
            guard.kill()
            guard.wait()


def run(program: str, arguments: Sequence[str], inside: Path) -> str:
    """The program's output. Every exit code but 0 raises its exception.

    It runs inside a temporary `folder`.
    """
    with subprocess.Popen(
        [_locate(program), *arguments],
        cwd=inside,
        # Messages then recommend keywords, not flags.
        env={**os.environ, "SDPCERT_CALLER": "python"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            with _guarded(process, inside):
                output, errors = process.communicate()
        finally:
            process.kill()
            code = process.wait()
    if code == 0:
        return output
    answer: dict[str, Any] = json.loads(output) if output.startswith("{") else {}
    if code == _UNDECIDED:
        raise Undecided(answer["reason"], answer["advice"])
    message = answer.get("error") or errors.strip().removeprefix("error: ")
    raise _EXCEPTIONS.get(code, Error)(message or f"{program} ended with status {code}")
