"""The command line. It imports no numerics until a subcommand runs."""

from __future__ import annotations

import argparse
import importlib
import sys
import warnings
from collections.abc import Sequence
from importlib.metadata import version

from .errors import FlexctlError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="flexctl", description="Linearize, control and simulate flexible mechanisms.")
    parser.add_argument("--version", action="version", version=f"flexctl {version('flexctl')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    summary = "design the controller that a model file asks for, and try it on the nonlinear model"
    design = commands.add_parser("design", help=summary, description=summary)
    design.add_argument("model", metavar="MODEL", help="a model file, or a bundled model such as two-link-arm")
    design.add_argument("-o", "--output", metavar="FOLDER", help="where to write (default: MODEL-design)")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
            importlib.import_module(f".commands.{arguments.command}", __package__).run(arguments)
    except (FlexctlError, OSError) as error:
        print(f"flexctl: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("flexctl: interrupted", file=sys.stderr)
        return 130
    return 0
