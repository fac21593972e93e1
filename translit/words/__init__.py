"""Word lists: where they come from, how frequent each word is, and its origin.

`lists.load_words` and `user_list.read_word_list` need numpy, so they load on first use.
"""

from translit.words.fingerprint import fingerprint

__all__ = ["WordLists", "fingerprint", "load_words", "read_word_list"]

_MODULES = {"WordLists": "lists", "load_words": "lists", "read_word_list": "user_list"}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from translit.words.lists import WordLists, load_words
    from translit.words.user_list import read_word_list


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(__import__(f"{__name__}.{_MODULES[name]}", fromlist=[name]), name)
