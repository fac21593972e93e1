"""How much one request may ask of a model."""

from translit.errors import InputError, UsageError

MAX_WORD_LETTERS = 256
MAX_SPELLING_LETTERS = 4 * MAX_WORD_LETTERS
MAX_NAME_WORDS = 100
MAX_CANDIDATES = 1000

_SHOWN = 30


def check_count(n: int) -> None:
    """Refuse a number of candidates that is out of range."""
    if not hasattr(n, "__index__") or not 1 <= n <= MAX_CANDIDATES:
        raise UsageError(f"n must be a whole number from 1 to {MAX_CANDIDATES}, not {n!r}")


def check_word(word: str) -> None:
    """Refuse a word that is too long."""
    if len(word) > MAX_WORD_LETTERS:
        raise InputError(
            f"{excerpt(word)} has {len(word)} letters; the limit is {MAX_WORD_LETTERS} a word"
        )


def excerpt(text: str) -> str:
    """The start of a user's text, quoted and escaped for a message."""
    return repr(text if len(text) <= _SHOWN else text[:_SHOWN] + "…")
