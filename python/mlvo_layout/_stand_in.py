"""Puts the command first on `PATH` under the name `dot`."""

import atexit
import functools
import os
import shutil
import tempfile
from contextlib import AbstractContextManager, ExitStack
from pathlib import Path

from ._command import PROGRAM_SUFFIX, executable


def use_as_dot() -> AbstractContextManager[object]:
    """From now on, `graphviz`, `diagrams`, `pydot` and all else in this process that runs `dot` runs mlvo-layout.

    As the subject of a `with`, it holds only for that block.
    """
    folder = _folder_with_dot()
    os.environ["PATH"] = folder + os.pathsep + os.environ.get("PATH", os.defpath)
    undo = ExitStack()
    undo.callback(_take_off_path, folder)
    return undo


def _take_off_path(folder: str) -> None:
    os.environ["PATH"] = os.environ.get("PATH", "").replace(folder + os.pathsep, "", 1)


@functools.cache
def _folder_with_dot() -> str:
    folder, owner = tempfile.mkdtemp(prefix="mlvo-layout-"), os.getpid()

    @atexit.register
    def remove() -> None:
        # A forked child must leave it to its parent.
        if os.getpid() == owner:
            shutil.rmtree(folder, ignore_errors=True)

    dot = Path(folder, "dot" + PROGRAM_SUFFIX)
    try:
        dot.symlink_to(executable())
    except OSError:
        # Windows lets few users make links.
        shutil.copy(executable(), dot)
    return folder
