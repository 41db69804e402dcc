"""Finds and runs the command, and turns its messages into exceptions and warnings."""

import functools
import importlib.metadata
import os
import re
import subprocess
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

Option = str | float | bool | os.PathLike[str] | None

PROGRAM_SUFFIX = ".exe" if os.name == "nt" else ""
_MESSAGE = re.compile(r"^(error|warning): (?:<stdin>:(?:(\d+):)?(?:(\d+):)? )?(.*?)\r?$", re.MULTILINE)


class Error(Exception):
    """A graph or an option was refused. `line` and `column` count from 1 in the DOT text, where they are known."""

    def __init__(self, cause: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(_located(cause, line))
        self.cause = cause
        self.line = line
        self.column = column


class LayoutWarning(UserWarning):
    """Something in the input was ignored or replaced by a default."""


def _located(cause: str, line: int | None) -> str:
    return cause if line is None else f"line {line}: {cause}"


@functools.cache
def executable() -> Path:
    """The command that was installed with this package. It need not be on `PATH`."""
    name = "mlvo-layout" + PROGRAM_SUFFIX
    recorded = [Path(file.locate()) for file in importlib.metadata.files("mlvo-layout") or [] if file.name == name]
    # `pip install --target` moves the command after recording it.
    for path in [Path(__file__).parent.parent / "bin" / name, *recorded]:
        if path.is_file():
            return path.resolve()
    raise FileNotFoundError(f"{name} is missing from this installation; install the wheel again")


def _flags(options: Mapping[str, Option]) -> list[str]:
    def flag(name: str, value: Option) -> str:
        if isinstance(value, bool):
            return name if value else f"{name}=false"
        return f"{name}={os.fspath(value) if isinstance(value, os.PathLike) else value}"

    return [flag("--" + name.replace("_", "-"), value) for name, value in options.items() if value is not None]


def run(
    arguments: Sequence[str], options: Mapping[str, Option], source: bytes, *, has_lines: bool, scratch: str = ""
) -> bytes:
    """The command's output for `source`. Line numbers are passed on only if the caller `has_lines` to look at.

    Warnings name the caller of the public function that calls this. On Ctrl-C, `subprocess` ends the command.
    Messages leave out the name of the folder `scratch`.
    """
    command = [str(executable()), *arguments, *_flags(options)]
    done = subprocess.run(command, input=source, capture_output=True, check=False)
    messages = done.stderr.decode(errors="replace")
    if scratch:
        messages = messages.replace(scratch + os.sep, "")
    for kind, line, column, cause in _MESSAGE.findall(messages):
        line, column = (int(number) if number and has_lines else None for number in (line, column))
        if kind == "error":
            raise Error(cause, line, column)
        warnings.warn(_located(cause, line), LayoutWarning, stacklevel=3)
    if done.returncode != 0:
        raise Error(f"mlvo-layout ended with code {done.returncode}: {messages.strip()}")
    return done.stdout
