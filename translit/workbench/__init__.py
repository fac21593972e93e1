"""Tools for people who write and correct grammars."""
