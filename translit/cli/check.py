"""`translit check`: run a grammar's examples and find its faults."""

import argparse
import sys

from translit.errors import GrammarError
from translit.grammar.folders import shipped_folder
from translit.workbench.checker import check


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument(
        "place", metavar="DIR", nargs="?", help="a folder or file; default: every shipped grammar"
    )
    parser.add_argument(
        "--rules-only",
        action="store_true",
        help="run the examples with nothing that was learned from pairs",
    )
    parser.add_argument(
        "--no-examples", action="store_true", help="only read the rules, which builds no model"
    )


def run(args: argparse.Namespace) -> None:
    """Print each fault with its file and line, and fail if there is one."""
    place = shipped_folder() if args.place is None else args.place
    report = check(place, rules_only=args.rules_only, examples=not args.no_examples)
    checked = f"{_count(report.grammars, 'grammar')} and {_count(report.examples, 'example')}"
    if report.faults:
        print(*report.faults, sep="\n")
        sys.stdout.flush()
        raise GrammarError(f"{_count(len(report.faults), 'fault')} in {checked}")
    print(f"no faults in {checked}")


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
