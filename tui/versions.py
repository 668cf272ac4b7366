"""The same program on another calculator."""

import pickle
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import rpn
from rpn.files import bundled_folder, cache_file
from rpn.listing import Listing
from rpn.machine import Model, find_model
from rpn.reading import bundled_listings, read_listing
from tui.document import Document


def _suffix(model: Model) -> str:
    return f"-{model.name.replace('-', '').lower()}"


def _bundled_version(family: str, model: Model) -> Listing | None:
    """`mesnil` and `mesnil-hp67` are one family. The plain name is preferred."""
    bundled = bundled_listings()
    listings = (read_listing(bundled[name]) for name in (family, family + _suffix(model)) if name in bundled)
    return next((listing for listing in listings if listing.model.name == model.name), None)


def mesnil_for(model_name: str) -> Listing:
    """The listing that the keypad starts on. It is kept ready in the user's cache, as parsing would delay the start."""
    model = find_model(model_name)
    sources = [Path(rpn.__file__), *sorted(bundled_folder().glob("mesnil*"))]
    stamp = [(str(path), path.stat().st_mtime_ns) for path in sources]  # which any installation changes
    cached = cache_file(f"start{_suffix(model)}")
    with suppress(Exception):  # whatever is wrong with the cache, the listing can be read again
        kept_stamp, kept = pickle.loads(cached.read_bytes()) if cached else (None, None)
        if kept_stamp == stamp and isinstance(kept, Listing):
            return kept
    listing = _bundled_version("mesnil", model) or Listing(model)
    if cached:
        with suppress(OSError):
            cached.write_bytes(pickle.dumps((stamp, listing)))
    return listing


def version_for(document: Document, model: Model) -> Listing:
    """A version written for that model, or else a port, which has no file yet. Raises ListingError if it cannot be."""
    from rpn.porting.port import on_model

    listing = document.listing
    if not listing.steps:
        return Listing(model, path=listing.path if document.is_new_file else None)
    family = document.suggested_path.stem.removesuffix(_suffix(listing.model))
    if document.bundled and (version := _bundled_version(family, model)):
        return version
    return replace(on_model(listing, model), path=None, name=family + _suffix(model))
