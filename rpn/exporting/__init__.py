"""Writing a listing for others: as a magnetic card for an emulator, or as text for a forum or a journal."""
