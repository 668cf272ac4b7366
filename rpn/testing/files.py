"""Reading a listing in order to test it, perhaps on another calculator."""

from pathlib import Path

from rpn.listing.models import jumps_by_number
from rpn.listing.problems import ListingError
from rpn.listing.structure import Listing
from rpn.machine import Model
from rpn.porting.carry import carried
from rpn.porting.port import port
from rpn.reading import read_listing


def read_as_written(source: str | Path, model: str | None = None) -> Listing:
    """On the model that it is written for; `model` serves only where the file does not settle that."""
    try:
        return read_listing(source)
    except ListingError:
        if not model:
            raise
    return read_listing(source, model)


def on_model(listing: Listing, model: Model) -> Listing:
    """An HP-25's listing is ported. The others differ less, and are carried over step for step."""
    if listing.model.name == model.name:
        return listing
    return port(listing, model) if jumps_by_number(listing.model) else carried(listing, model)
