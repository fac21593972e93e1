"""Learning from pairs of spellings."""
