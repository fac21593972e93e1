"""Write test sets of place names from GeoNames, as pair files for `translit eval`.

    python benchmarks/place_names.py FOLDER [CODE ...]

For each language: CODE.domestic.tsv and CODE.foreign.tsv hold the words that are never trained
on, and the two CODE.*.tune.tsv a sample of the others. No model of ours chooses the pairs.
"""

import argparse
import random
import re
from pathlib import Path

from anyascii import anyascii
from rapidfuzz.distance import Indel

from translit.training.mining import all_places, home_countries, place_name_pairs

LETTER_OF_SCRIPT = {"bn": "ক", "fa": "ب", "hi": "क", "kn": "ಕ", "ta": "க", "ur": "ب"}
TUNING_WORDS = 1500
MIN_LIKENESS = 0.6

# Coarse classes of consonants. Vowels, glides and h are dropped: scripts differ too much on them.
_CONSONANT_CLASSES = str.maketrans("pfdgqcjxzsm", "bbtkkkkkkkn")


def could_be_one_name(native: str, latin: str) -> bool:
    """Whether the consonants are roughly alike, unlike those of Madras and Chennai."""
    skeletons = [
        re.sub(r"(.)\1+", r"\1", re.sub("[^bklnrt]", "", word.translate(_CONSONANT_CLASSES)))
        for word in (anyascii(native).lower(), latin)
    ]
    return Indel.normalized_similarity(*skeletons) > MIN_LIKENESS


def write_sets(folder: Path, code: str, places: list) -> None:
    home = home_countries(code)
    for held_out, suffix in ((True, "tsv"), (False, "tune.tsv")):
        found = place_name_pairs(LETTER_OF_SCRIPT[code], code, held_out=held_out, places=places)
        pairs = [pair for pair in found if pair.main and could_be_one_name(pair.native, pair.latin)]
        for kind, at_home in (("domestic", True), ("foreign", False)):
            rows = sorted({pair[:2] for pair in pairs if (pair.country in home) == at_home})
            words = sorted({native for native, _ in rows})
            if not held_out and len(words) > TUNING_WORDS:
                words = random.Random(0).sample(words, TUNING_WORDS)
            chosen = set(words)
            path = folder / f"{code}.{kind}.{suffix}"
            lines = (f"{native}\t{latin}\n" for native, latin in rows if native in chosen)
            path.write_text("".join(lines), encoding="utf-8")
            print(f"{path}: {len(words)} words")


def main() -> None:
    parser = argparse.ArgumentParser(description="Write test sets of place names.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("codes", nargs="*", metavar="CODE", help=" ".join(LETTER_OF_SCRIPT))
    args = parser.parse_args()
    if unknown := set(args.codes) - set(LETTER_OF_SCRIPT):
        parser.error(f"unknown language: {', '.join(sorted(unknown))}")
    args.folder.mkdir(parents=True, exist_ok=True)
    places = list(all_places())
    for code in args.codes or LETTER_OF_SCRIPT:
        write_sets(args.folder, code, places)


if __name__ == "__main__":
    main()
