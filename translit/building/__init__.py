"""Compile a grammar, word lists and any learned statistics into an archive."""
