"""Transliterate words, names and running text with finite-state models."""

from translit.candidate import Candidate
from translit.errors import GrammarError, InputError, ModelError, TranslitError, UsageError
from translit.model import Transliterator, load
from translit.running_text import Token

__version__ = "0.1.0"

__all__ = [
    "Candidate",
    "GrammarError",
    "InputError",
    "ModelError",
    "Token",
    "TranslitError",
    "Transliterator",
    "UsageError",
    "load",
]
