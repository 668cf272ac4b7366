"""The same program on another calculator."""

from dataclasses import replace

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
    model = find_model(model_name)
    return _bundled_version("mesnil", model) or Listing(model)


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
