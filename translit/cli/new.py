"""`translit new`: start a grammar for another language."""

import argparse
import os
import re
import shlex

from translit.cli.options import argument_text
from translit.errors import TranslitError, UsageError
from translit.grammar.folders import SUFFIX
from translit.grammar.reader import CODE
from translit.workbench.repertoire import repertoire
from translit.workbench.starter import starter_grammar, starter_words


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("code", metavar="LANG", type=str.lower, help="a language code, such as te")
    parser.add_argument(
        "--script", metavar="NAME", help="such as Cyrillic or Cyrl; default: the usual one"
    )
    parser.add_argument("--name", help="what messages call the language; default: its English name")
    parser.add_argument("-o", "--output", metavar="DIR", help="the folder to fill; default: LANG")


def run(args: argparse.Namespace) -> None:
    """Write a grammar and the names of its word lists, and say what to do next."""
    code, folder = args.code, args.output or args.code
    if not re.fullmatch(CODE, code) or code == "en":
        raise UsageError(f"LANG is the code of a language other than en, such as te; not {code!r}")
    name = " ".join(argument_text(args.name or "").replace("#", " ").split())
    grammar, words = (os.path.join(folder, code + suffix) for suffix in (SUFFIX, ".words"))
    if taken := next(filter(os.path.lexists, (grammar, words)), None):
        raise TranslitError(f"{taken} already exists; choose another folder with -o")
    language = repertoire(code, args.script, name)
    texts = {grammar: starter_grammar(language), words: starter_words(language)}
    os.makedirs(folder, exist_ok=True)
    for path, text in texts.items():
        with open(path, "x", encoding="utf-8") as file:
            file.write(text)
    print(f"wrote {grammar} and {words}; next:")
    print(f"  translit build {code}-en --grammar {shlex.quote(folder)} -o {code}-en.far")
    print(f"  translit check {shlex.quote(folder)}")
