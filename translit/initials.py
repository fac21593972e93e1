"""Words that are read letter by letter: BBC and बीबीसी, B.R. and बी.आर."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

_VOWELS = "aeiouy"
# Shorter runs of consonants or of letter names are too often ordinary words.
_SURE_LENGTH = "{3,8}"
_LIKELY_IN_CAPITALS = re.compile(
    rf".{{2,3}}|(?=.{{4,6}}$)(?:[^{_VOWELS}][^{_VOWELS}hlrw].*|.*[^{_VOWELS}h]{{3}}|.*([aiu])\1.)"
)


class Initials:
    """A manifest's `initials`: Latin letters and their names, in the model's direction."""

    def __init__(self, table: Mapping[str, str]) -> None:
        self.table = {unicodedata.normalize("NFKC", k).lower(): v for k, v in table.items()}
        self.from_latin = bool(table) and all(map(str.isascii, table))
        names = sorted(self.table, key=len, reverse=True)
        self._unit = "|".join(map(re.escape, names)) or "(?!)"
        consonants = "".join(name for name in names if name not in _VOWELS)
        sure = f"[{re.escape(consonants)} ]" if self.from_latin else f"(?:{self._unit})\u200c?"
        self._sure = re.compile(f"\n((?:{sure}){_SURE_LENGTH})(?=\n)")
        # In a cursive script the names would otherwise run together.
        cursive = any(unicodedata.bidirectional(c) == "AL" for c in "".join(table.values()))
        self._joiner = "\u200c" if cursive else ""

    def acronyms(self, keys: Sequence[str]) -> list[str]:
        """Those of `keys` that can hardly be anything but acronyms."""
        return self._sure.findall("\n" + "\n".join(keys) + "\n")

    def spell(self, key: str) -> str:
        """`key` read letter by letter, or "" if it cannot be."""
        readings: dict[int, list[str]] = {0: []}
        key = key.replace("\u200c", "")
        for start in range(len(key)):
            if start in readings:
                for name, reading in self.table.items():
                    if key.startswith(name, start):
                        readings.setdefault(start + len(name), [*readings[start], reading])
        return self._joiner.join(readings.get(len(key), ()))


def is_likely_acronym(key: str) -> bool:
    """Whether a Latin word that stands out in capitals is short or hard to say: USA, not NASA."""
    return bool(_LIKELY_IN_CAPITALS.fullmatch(key))


def has_vowel(key: str) -> bool:
    """Whether a Latin word has a vowel, as abbreviations such as Dr and Mrs do not."""
    return any(vowel in key for vowel in _VOWELS)
