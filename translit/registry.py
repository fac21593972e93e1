"""From a model's name to its archive, which a pair name builds on first use."""

import hashlib
import os
import re
from pathlib import Path

from translit.errors import ModelError
from translit.grammar.folders import declared, shipped_grammar, shipped_names
from translit.words.fingerprint import fingerprint

PAIR = re.compile(r"[a-z][a-z0-9_]*-[a-z][a-z0-9_]*")
_PACKAGE = Path(__file__).absolute().parent
_COMPILER = ("translit/building", "translit/grammar", "translit/learned", "translit/words", "fst")


def known_pairs() -> list[str]:
    """Both directions of every shipped grammar."""
    pairs = []
    for code in shipped_names():
        for partner, *_ in declared(shipped_grammar(code) or "", "partner"):
            pairs += [f"{code}-{partner}", f"{partner}-{code}"]
    return pairs


def language_name(code: str) -> str:
    """The name that a shipped grammar gives its language, or else the code."""
    path = shipped_grammar(code)
    lines = declared(path, "language") if path else []
    return " ".join(lines[-1][1:]) if lines else code


def cache_folder() -> Path:
    """Where built models are kept."""
    if folder := os.environ.get("TRANSLIT_CACHE"):
        return Path(folder).expanduser()
    from platformdirs import user_cache_path

    return user_cache_path("translit", appauthor=False)


def cached_path(pair: str, *, rules_only: bool = False) -> Path:
    """Where a shipped pair's archive is or will be. The name changes with all that goes in."""
    digest = hashlib.sha1(usedforsecurity=False)
    folders = _grammar_folders(pair.split("-"))
    for folder in [*folders, *(_PACKAGE.parent / part for part in _COMPILER)]:
        for name in sorted(os.listdir(folder)):
            learned = name.endswith(".learned.xz") and not rules_only
            if learned or name.endswith((".py", ".grammar")):
                with open(os.path.join(folder, name), "rb") as file:
                    digest.update(name.encode() + file.read())
    for folder in folders:
        digest.update(fingerprint(folder, folder.name).encode())
    kind = "rules" if rules_only else "default"
    return cache_folder() / f"{pair}.{kind}.{digest.hexdigest()[:16]}.far"


def locate(model: str | os.PathLike[str], *, rules_only: bool = False) -> Path:
    """The archive of a pair name, built now if need be, or the path as it is."""
    name = os.fspath(model)
    pair = name.strip().lower()
    if not isinstance(model, str) or not PAIR.fullmatch(pair):
        return Path(name)
    if not _is_shipped(pair):
        if os.path.exists(name):
            return Path(name)
        raise unknown_pair(name)
    path = cached_path(pair, rules_only=rules_only)
    if not path.exists():
        from translit.building.cache import build_into_cache

        build_into_cache(pair, path, rules_only=rules_only)
    return path


def unknown_pair(name: str) -> ModelError:
    """The error for a pair that does not ship."""
    return ModelError(f"unknown pair {name}; the pairs are {', '.join(known_pairs())}")


def _is_shipped(pair: str) -> bool:
    first, second = pair.split("-")
    return any(
        (path := shipped_grammar(code)) and [partner] in declared(path, "partner")
        for code, partner in ((first, second), (second, first))
    )


def _grammar_folders(names: list[str]) -> list[Path]:
    """The folders of these shipped grammars, and of those that they include."""
    folders = []
    for name in names:
        if path := shipped_grammar(name):
            folders.append(Path(path).parent)
            names += {
                words[0]: None for words in declared(path, "include") if words[0] not in names
            }
    return folders
