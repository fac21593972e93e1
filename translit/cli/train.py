"""`translit train`: learn a model from pairs of spellings."""

import argparse
import sys

from tqdm import tqdm

from translit.cli import options
from translit.cli.build import add_building_options, check_output
from translit.errors import UsageError
from translit.training.trainer import METHODS, Training


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add_building_options(parser)
    parser.add_argument("-o", "--output", metavar="X.far", help="required without --statistics")
    files = {"metavar": "FILE", "nargs": "+", "action": "extend", "default": []}
    parser.add_argument("--pairs", required=True, help="TSV, CSV or NEWS XML", **files)  # type: ignore[arg-type]
    parser.add_argument(
        "--dev", help="pairs to fit weights on; default: a held-back slice", **files
    )  # type: ignore[arg-type]
    parser.add_argument("--method", choices=METHODS, default="joint", help="default: joint")
    parser.add_argument("--places", action="store_true", help="add pairs mined from place names")
    parser.add_argument(
        "--statistics",
        action="store_true",
        help="train both directions, and write CODE.learned.xz beside the grammar for build to use",
    )
    parser.add_argument(
        "--credit",
        metavar="TEXT",
        action="append",
        default=[],
        help="the pairs' source and licence",
    )
    options.add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    """Train, and say on standard error what was learned and what was set aside."""
    if not args.output and not args.statistics:
        raise UsageError("name the archive to write with -o")
    if args.statistics and args.method != "joint":
        raise UsageError("--statistics serves only the joint method")
    if args.output:
        check_output(args.output, [args.grammar, *args.words, *args.pairs, *args.dev])
    training = Training(
        args.pair,
        args.pairs,
        args.dev,
        args.grammar,
        args.words,
        dict(args.set),
        args.places,
        args.credit,
        args.encoding,
        progress=True,
        report=lambda message: tqdm.write(f"translit: {message}", sys.stderr),
    )
    if args.statistics:
        training.write_statistics(args.output)
    else:
        training.write_archive(args.output, args.method)
