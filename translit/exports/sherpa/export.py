"""Distil a model, add the words that must be exact, and fit the whole into a size."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

from fst.far import write_far
from translit.building.progress import phases
from translit.errors import InputError
from translit.exports.entries import words_of
from translit.exports.sherpa.lessons import lessons
from translit.exports.sherpa.letters import Letters
from translit.exports.sherpa.samples import listed_words
from translit.exports.sherpa.student import Student
from translit.exports.sherpa.text_fst import text_fst
from translit.exports.sherpa.word_fst import exact_fst, student_fst
from translit.model import Transliterator
from translit.pins import Pins
from translit.textio import write_atomic

DEFAULT_SAMPLE = 100_000
DEFAULT_MEGABYTES = 30

_ORDER = 7
_FREQUENT_SHARE = 10  # one exact frequent word for this many in the sample
_BYTES_AN_NGRAM = 60  # a first guess, on the low side
_FEWEST_NGRAMS = 2000
# The student is trusted with a word only if it wins by this much, under a beam this wide.
_CLEAR_WIN, _WIDE_BEAM = 0.05, 3.0
_FAR_KEY = "translit"
_FAR_BYTES = 100


def write_sherpa(
    model: Transliterator,
    entries: Sequence[str],
    path: Path,
    sample: int = DEFAULT_SAMPLE,
    megabytes: int = DEFAULT_MEGABYTES,
) -> None:
    """Write the FST, inside a FAR if `path` ends in .far. The entries' words are exact."""
    with phases(f"exporting {model.manifest['pair']} for sherpa-onnx", 3, True) as announce:
        announce("decoding sample words")
        listed = listed_words(model.archive)
        letters = Letters(model.archive, listed)
        words = [*listed[: sample // _FREQUENT_SHARE], *words_of(entries, letters.alphabet)]
        exact = _answers(model, words, letters) | _pinned(model.pins, letters)
        pairs = lessons(model, letters, listed, sample)
        announce("learning from them")
        student = Student.fit(pairs, _ORDER)
        announce("compiling")
        data = _compile(student, exact, letters, megabytes * 10**6 - _FAR_BYTES)
    with write_atomic(path) as file:
        if path.suffix.lower() == ".far":
            write_far(file, [(_FAR_KEY, data)])
        else:
            file.write(data)


def _answers(model: Transliterator, words: Iterable[str], letters: Letters) -> dict[str, str]:
    """The model's best spelling of each word. One with none stays as it is."""
    forms = list(dict.fromkeys(form for word in words for form in _forms(word, letters)))
    results = model.decode_many(forms, 1, warn=lambda _: None)
    return {
        form: ranked[0].text if ranked and ranked[0].cost < math.inf else form
        for form, ranked in zip(forms, results, strict=True)
    }


def _pinned(pins: Pins, letters: Letters) -> dict[str, str]:
    """Pins keep their capitals, as in running text."""
    spellings = {}
    for written in pins.as_given:
        words = list(words_of([written], letters.alphabet))
        key = " ".join(map(letters.alphabet.key, words))
        span = written[written.index(words[0]) : written.rindex(words[-1]) + len(words[-1])]
        for name in (span, key, letters.alphabet.bare(key)):
            spellings |= dict.fromkeys(_forms(name, letters), pins.get(key)[0])
    return spellings


def _forms(word: str, letters: Letters) -> list[str]:
    """What must be listed for the FST to know a word, however it is typed."""
    if letters.is_plain(word):
        return [letters.alphabet.key(word)]
    lower = unicodedata.normalize("NFC", word.lower())
    return [lower] if word.lower() == lower == word.upper().lower() else [lower, word]


def _compile(student: Student, exact: dict[str, str], letters: Letters, limit: int) -> bytes:
    """The largest student that fits, beside the exact words that it would get wrong."""
    count = limit // _BYTES_AN_NGRAM
    while True:
        student = student.pruned(count)
        word = student_fst(student, letters)
        if corrections := _corrections(student, exact, letters):
            word.union(exact_fst(corrections, letters))
        data = text_fst(word, letters.kinds).write_to_string()
        if len(data) <= limit:
            return data
        if count <= _FEWEST_NGRAMS:
            raise InputError(
                f"the FST takes {len(data) / 1e6:.1f} MB even with the smallest model;"
                " raise --max-size, or give fewer --words"
            )
        count = max(
            int(min(count, len(student.ngrams)) * (limit / len(data)) ** 1.3 * 0.98), _FEWEST_NGRAMS
        )


def _corrections(student: Student, exact: dict[str, str], letters: Letters) -> dict[str, str]:
    plain = list(filter(letters.is_plain, exact))
    known = {
        word
        for word, ranked in zip(plain, student.search(plain, 2, _WIDE_BEAM), strict=True)
        if ranked
        and ranked[0].text == exact[word]
        and all(rival.cost - ranked[0].cost > _CLEAR_WIN for rival in ranked[1:])
    }
    return {word: spelling for word, spelling in exact.items() if word not in known}
