"""What pytest loads in every run. The wheel installs this file outside the package, as `mesnil_rpn_pytest`.

A project may have an `rpn.py` of its own, and importing our package would take that name from it. So the file with our
hooks is loaded by its path.
"""

import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType


def _load_hooks() -> ModuleType:
    for folder in sys.path:
        path = Path(folder, "rpn", "testing", "discovery.py")
        if path.is_file() and (spec := spec_from_file_location(f"{__name__}_hooks", path)) and spec.loader:
            hooks = module_from_spec(spec)
            spec.loader.exec_module(hooks)
            return hooks
    raise ImportError("mesnil-rpn is installed, but its package is not on Python's path; install it again")


_hooks = _load_hooks()
pytest_addoption = _hooks.pytest_addoption
pytest_configure = _hooks.pytest_configure
pytest_collect_file = _hooks.pytest_collect_file
