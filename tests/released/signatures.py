"""Record the signatures that a release makes public, one to a line.

At a release, run `python tests/released/signatures.py > tests/released/COMMIT/signatures.txt`.
"""

import inspect
from importlib import import_module

# These export the names in their `__all__`.
PACKAGES = """rpn rpn.cli rpn.debugger rpn.fisheries rpn.fisheries.files rpn.fisheries.reference rpn.lessons rpn.listing
rpn.machine rpn.symbols""".split()  # noqa: SIM905
# These have no `__all__`, and export all that they define.
METHODS = ["mid_year", "natural_mortality", "plus_group", "plus_group_bias", "pope"]


def exported():
    """Each public object, with a name that `pkgutil.resolve_name` takes."""
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            yield f"{package.__name__}:{name}", getattr(package, name)
    for module in (import_module(f"rpn.fisheries.methods.{name}") for name in METHODS):
        for name, value in vars(module).items():
            if not name.startswith("_") and getattr(value, "__module__", None) == module.__name__:
                yield f"{module.__name__}:{name}", value


def members(cls):
    """The names of a class's public methods, properties and fields, apart from those that come from Python itself."""
    own = [base for base in cls.__mro__ if base.__module__.startswith("rpn")]
    names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith("_"))


def signature_of(value):
    """A function's or class's signature without annotations, or None for anything else.

    A default that is not a plain constant becomes `...`.
    """
    is_class = inspect.isclass(value) and not issubclass(value, BaseException) and not hasattr(value, "__members__")
    if not (is_class or inspect.isfunction(inspect.unwrap(value)) or inspect.ismethod(value)):
        return None
    parameters = []
    for each in inspect.signature(value).parameters.values():
        is_plain = each.default in (each.empty, None, ()) or type(each.default) in (bool, int, float, str)
        parameters.append(each.replace(annotation=each.empty, default=each.default if is_plain else ...))
    return inspect.Signature(parameters)


def record():
    for name, value in exported():
        yield f"{name}{signature_of(value) or ''}"
        for member in members(value) if inspect.isclass(value) else ():
            yield f"{name}.{member}{signature_of(getattr(value, member, None)) or ''}"


if __name__ == "__main__":
    print("\n".join(record()).replace("=Ellipsis", "=..."))
