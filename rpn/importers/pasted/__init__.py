"""Reading text as people paste it from handbooks, magazines and forums. This guesses, and says so."""
