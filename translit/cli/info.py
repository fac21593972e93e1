"""`translit info`: describe a model."""

import argparse
import json
import os
from typing import Any

from translit.cli import options


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    options.add_model(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text")


def run(args: argparse.Namespace) -> None:
    """Print the manifest, the engine that runs and the size of each FST."""
    model = options.load_model(args)
    sizes = model.archive.sizes().items()
    facts = {
        **model.manifest,
        "path": str(model.archive.path),
        "bytes": os.path.getsize(model.archive.path),
        "engine": model.engine,
        "fsts": {key: {"states": states, "arcs": arcs} for key, (states, arcs) in sizes},
    }
    is_json = args.format == "json"
    print(json.dumps(facts, ensure_ascii=False, indent=2) if is_json else _describe(facts))


def _describe(facts: dict[str, Any]) -> str:
    width = max(map(len, facts["fsts"]), default=0)
    sections = {
        "pair": [f"{facts['pair']} ({facts['source']['name']} to {facts['target']['name']})"],
        "archive": [f"{facts['path']} ({facts['bytes'] / 1e6:.1f} MB, format {facts['format']})"],
        "engine": [facts["engine"]],
        "method": [f"{facts['method']}{' (rules only)' if facts['rules_only'] else ''}"],
        "origins": [", ".join(facts["origins"])],
        "settings": [f"{name} = {_setting(value)}" for name, value in facts["settings"].items()],
        "fsts": [
            f"{key:<{width}} {size['states']:>10,} states {size['arcs']:>11,} arcs"
            for key, size in facts["fsts"].items()
        ],
        "credits": facts["credits"],
    }
    return "\n".join(
        f"{'' if index else title:<10}{line}"
        for title, lines in sections.items()
        for index, line in enumerate(lines)
    )


def _setting(value: object) -> str:
    """A value, or a value for each origin."""
    if isinstance(value, dict):
        return ", ".join(f"{each} ({origin})" for origin, each in value.items())
    return str(value)
