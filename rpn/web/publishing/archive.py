"""The zip archive inside a published page: the Python that it imports, the bundled programs, and the licences."""

import ast
import io
import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import distribution
from importlib.util import find_spec, resolve_name
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from rpn.files import bundled_folder
from rpn.fisheries.examples import EXAMPLES
from rpn.lessons import bundled_lessons
from rpn.reading import bundled_listings
from rpn.web.bridge import Offering
from rpn.workspace.browser_storage import bundled_lessons_beside

WORKER_MODULE = "rpn.web.publishing.worker"
# The packages from which modules are packed, and the distribution of each. All of them work as pure Python.
DISTRIBUTIONS = {
    "rpn": "mesnil-rpn",
    "charset_normalizer": "charset-normalizer",
    "defusedxml": "defusedxml",
    "lark": "lark",
    "striprtf": "striprtf",
}
_MODELS = "rpn.machine.models"  # whose modules are imported by their names, with no import statement
_DATA_SUFFIXES = (".lark", ".txt")
_LICENCE = re.compile("LICEN[CS]E|COPYING")


def archive_for(offering: Offering) -> bytes:
    return zipped({**_python_with_licences(), **_programs(offering)})


@cache
def _python_with_licences() -> dict[str, bytes]:
    modules = imported_modules([WORKER_MODULE])
    return {**files_of(modules), **_licences(modules)}


def zipped(files: dict[str, bytes]) -> bytes:
    """An archive with no dates in it, so that the same files always give the same page."""
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name, content in sorted(files.items()):
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED, compresslevel=9)
    return data.getvalue()


def imported_modules(names: Iterable[str]) -> dict[str, Path]:
    """These modules and all that they can import from the packed packages, each with its source file."""
    found: dict[str, Path] = {}
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        if name in found or not (path := _source_file(name)):
            continue
        found[name] = path
        parent = name.rpartition(".")[0]
        package = name if path.name == "__init__.py" else parent
        waiting += [parent, *_imports_in(ast.parse(path.read_bytes()).body, package)]
        if name == _MODELS:
            waiting += [f"{name}.{each.stem}" for each in path.parent.glob("[!_]*.py")]
    return found


def files_of(modules: dict[str, Path]) -> dict[str, bytes]:
    """The modules' sources and their packages' data, by their names in the archive."""
    files: dict[str, bytes] = {}
    for name, path in modules.items():
        stem = name.replace(".", "/")
        if path.name == "__init__.py":
            for each in (path, *_data_files(path.parent)):
                files[f"{stem}/{each.relative_to(path.parent).as_posix()}"] = each.read_bytes()
        else:
            files[f"{stem}.py"] = path.read_bytes()
    return files


def _data_files(folder: Path) -> Iterator[Path]:
    """A package's grammars and tables, also in any folder of it that is no package itself."""
    for path in folder.iterdir():
        if path.suffix in _DATA_SUFFIXES:
            yield path
        elif path.is_dir() and not (path / "__init__.py").exists() and path != bundled_folder():
            yield from _data_files(path)


def _source_file(name: str) -> Path | None:
    """None if the name is of something in a module, or of a module that is not packed."""
    top, *rest = name.split(".")
    spec = find_spec(top) if top in DISTRIBUTIONS else None
    if not (spec and spec.origin):
        return None
    path = Path(spec.origin).parent.joinpath(*rest)
    for candidate in (path / "__init__.py", path.with_name(f"{path.name}.py")):
        # Windows and macOS would also find the class `Lark` at lark.py, so the capitals are compared.
        if candidate.is_file() and path.name in (candidate.resolve().stem, candidate.resolve().parent.name):
            return candidate
    return None


def _imports_in(nodes: Iterable[ast.AST], package: str) -> Iterator[str]:
    """The dotted names in all import statements, even inside functions, but for those that only a type checker runs."""
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (module, *(f"{module}.{each.name}" for each in node.names))
        elif isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING"):
            yield from _imports_in(node.orelse, package)
        elif not isinstance(node, ast.expr):
            yield from _imports_in(ast.iter_child_nodes(node), package)


def _programs(offering: Offering) -> dict[str, bytes]:
    """The bundled listings and examples, and only the lessons that are offered. Others may answer homework."""
    lessons = [bundled_lessons()[item.name] for item in bundled_lessons_beside(offering.handouts)]
    paths = [*bundled_listings().values(), *lessons, *(example.path for example in EXAMPLES.values())]
    return {f"rpn/programs/{path.relative_to(bundled_folder()).as_posix()}": path.read_bytes() for path in paths}


def _licences(modules: Iterable[str]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for name in {DISTRIBUTIONS[module.partition(".")[0]] for module in modules}:
        for file in distribution(name).files or ():
            if _LICENCE.match(file.name):
                files[f"licences/{name}/{file.name}"] = file.read_binary()
    return files
