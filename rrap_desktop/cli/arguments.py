"""The command line's grammar."""

import argparse
import os
from collections.abc import Callable, Container, Sequence
from pathlib import Path

from .._version import __version__
from ..files.project_file import EXAMPLES
from ..model.base import InputError
from ..model.settings import METHODS, SolverSettings
from ..model.subsystem import STRATEGIES, SWITCH_MODELS
from ..model.units import parse_number
from . import commands, importing

_PROJECT = f"a .rrap file, or example:NAME ({', '.join(EXAMPLES)})"


def _setting(name: str) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            value = int(text) if text.isdecimal() else parse_number(text)
            return getattr(SolverSettings.from_dict({name: value}), name)
        except InputError as error:
            raise argparse.ArgumentTypeError(error.cause) from None

    return read


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="rrap",
        description="Reliability-redundancy allocation. With no command, or only a project, the window opens.",
        epilog="Exit status: 0 done; 1 no feasible design found; 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"RRAP Desktop {__version__}")
    subparsers = parser.add_subparsers(metavar="COMMAND")

    def command(name: str, run: Callable[[argparse.Namespace], int], purpose: str) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        subparser.set_defaults(run=run)
        return subparser

    evaluate = command("evaluate", commands.run_evaluate, "evaluate the project's design")
    solve = command("solve", commands.run_solve, "find the best design")
    analyse = command("analyse", commands.run_analyse, "print the design's MTTF and each subsystem's importance")
    table = command("import", importing.import_table, "make or update a project from a table")
    front = command("front", commands.run_front, "list the designs that no other beats in both a resource and Q")
    bill = command("bill", commands.run_bill, "print or write the bill of materials of the project's design")
    report = command("report", commands.run_report, "write a report on the project's design")
    for each in (evaluate, solve, analyse, front, bill, report):
        each.add_argument("project", metavar="PROJECT", help=_PROJECT)
    for each in (evaluate, solve, analyse, front):
        each.add_argument("--json", action="store_true", help="print one JSON object")

    solve.add_argument("--solver", choices=METHODS, help="default: the project's, or best")
    solve.add_argument("--seed", type=_setting("seed"), metavar="N", help="repeats a run; default: a new one")
    solve.add_argument("--runs", type=_setting("runs"), metavar="N", help="runs with successive seeds")
    solve.add_argument("--strategy", choices=STRATEGIES, help="for every subsystem")
    solve.add_argument("--switch", choices=SWITCH_MODELS, help="for every subsystem")
    solve.add_argument("--gap", type=_setting("gap"), metavar="G", help="the relative gap to prove; default 1e-6")
    solve.add_argument("--time-limit", type=_setting("time_limit"), metavar="SECONDS", help="default 60 for best")
    solve.add_argument("-o", "--output", type=Path, metavar="OUT.rrap", help="save the project with the design")

    importing.add_arguments(table)
    front.add_argument("--against", default="cost", metavar="RESOURCE", help="a resource's id; default cost")
    front.add_argument("--time-limit", type=_setting("time_limit"), metavar="SECONDS", help="default 60")
    bill.add_argument("-o", "--output", type=Path, metavar="OUT.csv|.xlsx", help="default: print it")
    bill.add_argument("--decimal", choices=("point", "comma"), help="in CSV; default: as your system has it")
    report.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.pdf|.html|.xlsx")

    if not arguments or (len(arguments) == 1 and _names_a_project(arguments[0], subparsers.choices)):
        return argparse.Namespace(run=commands.open_window, project=next(iter(arguments), None))
    return parser.parse_args(arguments)


def _names_a_project(word: str, known_commands: Container[str]) -> bool:
    """A bare word that is no file is more likely a mistyped command."""
    if word in known_commands or word.startswith("-"):
        return False
    return not word.isalpha() or os.path.lexists(word)
