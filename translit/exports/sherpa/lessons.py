"""The pairs of word and spelling from which a student learns."""

from collections.abc import Iterable

from translit.decoder import WordDecoder
from translit.exports.sherpa import samples
from translit.exports.sherpa.letters import Letters
from translit.model import Transliterator

Pair = tuple[str, str]


def lessons(model: Transliterator, letters: Letters, listed: list[str], count: int) -> list[Pair]:
    teacher = model.decoder
    words = listed[: count // 2] + samples.invented_words(model.archive, count // 2)
    words = [w for w in words if w]
    words += samples.scrambled_words(letters.kept, words, 20)
    return _taught(teacher, letters, words)


def _taught(teacher: WordDecoder, letters: Letters, words: Iterable[str]) -> list[Pair]:
    keys = [key for key in dict.fromkeys(map(letters.fold, words)) if key]
    return [
        (k, r[0].text)
        for k, r in zip(keys, teacher.search(keys, 1), strict=True)
        if r and r[0].text
    ]
