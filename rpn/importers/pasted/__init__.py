"""Reading text as people paste it from handbooks, magazines and forums. Unlike the parser, this guesses, and says so."""
