"""The same program on another calculator."""

import pickle
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import rpn
from rpn.cache import read_cache, write_cache
from rpn.files import bundled_folder
from rpn.listing import Listing
from rpn.machine import Model, find_model
from rpn.reading import bundled_listings, read_listing
from rpn.workspace.document import Document


def mesnil_for(model_name: str) -> Listing:
    """The listing that the keypad starts on. It is kept ready in the user's cache, as parsing would delay the start."""
    model = find_model(model_name)
    name, origin = f"start{_suffix(model)}", _installation()
    if data := read_cache(name, origin):
        with suppress(Exception):  # A class in it may have changed since. The listing can always be read again.
            kept: Listing = pickle.loads(data)
            return kept
    listing = _bundled_version("mesnil", model) or Listing(model)
    write_cache(name, origin, pickle.dumps(listing))
    return listing


def version_for(document: Document, model: Model) -> Listing:
    """A version written for that model, or else a port, which has no file yet. Raises ListingError if it cannot be."""
    from rpn.porting.port import on_model  # it would delay the first frame

    listing = document.listing
    if not listing.steps:
        return Listing(model, path=listing.path if document.is_new_file else None)
    family = document.suggested_path.stem.removesuffix(_suffix(listing.model))
    if document.bundled and (version := _bundled_version(family, model)):
        return version
    return replace(on_model(listing, model), path=None, name=family + _suffix(model))


def _installation() -> str:
    """The paths and times of the files that the start listing is built from, so that a stale cache is noticed."""
    package = Path(rpn.__file__).parent
    sources = [package / "__init__.py", package / "listing/structure.py", *sorted(bundled_folder().glob("mesnil*"))]
    return ascii([(str(path), path.stat().st_mtime_ns) for path in sources])


def _suffix(model: Model) -> str:
    return f"-{model.name.replace('-', '').lower()}"


def _bundled_version(family: str, model: Model) -> Listing | None:
    """The family's bundled listing for this model: `mesnil` and `mesnil-hp67` are one. The plain name is preferred."""
    bundled = bundled_listings()
    listings = (read_listing(bundled[name]) for name in (family, family + _suffix(model)) if name in bundled)
    return next((listing for listing in listings if listing.model.name == model.name), None)
