"""Ranked spellings of single words: the decoder's, below pins and acronyms, with a cache."""

from collections.abc import Iterable, Sequence
from itertools import filterfalse
from typing import Protocol

from translit.candidate import Candidate
from translit.initials import Initials
from translit.pins import Pins
from translit.ranking import promote

_PIN_SHARE = 0.9
_ACRONYM_SHARE = 0.6
_CACHED_CANDIDATES = 100_000


class Searcher(Protocol):
    """What finds the best spellings of keys."""

    def search(
        self, words: list[str], n: int, origin: str | None = None
    ) -> list[list[Candidate]]: ...


class WordSearch:
    """Safe in threads with no lock: a call keeps its own answers, so a race only repeats work."""

    def __init__(self, decoder: Searcher, pins: Pins, initials: Initials, cache: bool) -> None:
        self._decoder = decoder
        self._pins = pins
        self._initials = initials
        self._caches: dict[tuple[int, str | None], dict[str, list[Candidate]]] | None
        self._caches = {} if cache else None

    def search(self, keys: list[str], n: int, origin: str | None) -> list[list[Candidate]]:
        """A new list for each key, empty where there is no path."""
        caches = self._caches
        if caches is None:
            return self._search(keys, n, origin)
        cache = caches.setdefault((n, origin), {})
        missing = list(dict.fromkeys(filterfalse(cache.__contains__, keys)))
        found = self._search(missing, n, origin)
        cache.update(zip(missing, found, strict=True))
        if (
            sum(size * len(words) for (size, _), words in caches.copy().items())
            > _CACHED_CANDIDATES
        ):
            self._caches = {}  # frequent words are soon back, and this costs less than ranking them
        return list(map(list, map(cache.__getitem__, keys)))

    def pinned(self, key: str, rest: Iterable[Candidate]) -> list[Candidate]:
        """`rest` below any pins of a word or a name."""
        return promote([spelling.lower() for spelling in self._pins.get(key)], _PIN_SHARE, rest)

    def _search(self, keys: list[str], n: int, origin: str | None) -> list[list[Candidate]]:
        if not keys:
            return []
        found = self._decoder.search(keys, n, origin)
        special = set(self._initials.acronyms(keys))
        if self._pins.spellings:
            special.update(filter(self._pins.get, keys))
        if special:
            for index, key in enumerate(keys):
                if key in special:
                    found[index] = self.preferred(key, found[index])[:n]
        return found

    def preferred(self, key: str, ranked: Sequence[Candidate]) -> list[Candidate]:
        """The decoder's candidates, below the word's pins and its reading as an acronym."""
        if self._initials.acronyms([key]):
            ranked = promote([self._initials.spell(key)], _ACRONYM_SHARE, ranked)
        return self.pinned(key, ranked)
