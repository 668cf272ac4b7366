"""Everything but a standard listing that can become one: pasted text, and the files of other emulators."""
