"""Stops a served keypad's process from using the teacher's files, whatever the app asks for.

The app has no command that should reach a file there. This is a second barrier, against a mistake in the app. It is
no barrier against code that runs in the process, but a student has no way to run any.
"""

import errno
import os
import sys
import sysconfig
from pathlib import Path

import textual

import rpn
import tui
from rpn.files import bundled_folder

_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC | os.O_APPEND
# Python's audit events for changing files, starting programs and reaching the network.
_FORBIDDEN = frozenset(
    {
        *("os.chmod", "os.chown", "os.link", "os.mkdir", "os.remove", "os.rename", "os.rmdir", "os.symlink"),
        *("os.truncate", "os.utime", "os.exec", "os.fork", "os.posix_spawn", "os.spawn", "os.startfile", "os.system"),
        *("subprocess.Popen", "socket.connect", "socket.sendto"),
    }
)


def _program_folders() -> list[Path]:
    """Where Python, its libraries, rpn and the bundled programs are."""
    folders = [Path(sysconfig.get_path(name)) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    folders += [Path(rpn.__file__).parent, Path(tui.__file__).parent, bundled_folder()]
    folders += [Path(textual.__file__).parents[1], Path(sys.base_prefix, "DLLs")]  # a user's libraries; Windows
    if sys.pycache_prefix:
        folders.append(Path(sys.pycache_prefix))
    return [folder.resolve() for folder in folders]


class FileGuard:
    """An audit hook that lets the process read its own program, and raises PermissionError for any other file."""

    def __init__(self) -> None:
        self._readable = _program_folders()

    def install(self) -> None:
        """Apply it to this process, for good."""
        sys.dont_write_bytecode = True
        sys.addaudithook(self.check)

    def check(self, event: str, arguments: tuple[object, ...]) -> None:
        if event == "open":
            path, _, flags = arguments
            allowed = isinstance(flags, int) and not flags & _WRITING and self._can_read(path)
        elif event in ("os.listdir", "os.scandir"):
            allowed = self._can_read(arguments[0])
        else:
            allowed = event not in _FORBIDDEN
        if not allowed:
            raise PermissionError(errno.EACCES, "a keypad in a browser cannot use the server's files")

    def _can_read(self, path: object) -> bool:
        if not isinstance(path, str | bytes | os.PathLike):
            return False
        real = Path(os.path.realpath(os.fsdecode(path)))
        return any(real.is_relative_to(folder) for folder in self._readable)
