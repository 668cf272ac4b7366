"""From text as people type it to a Listing. `parser` is the way in."""
