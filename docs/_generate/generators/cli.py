"""The command line: its reference page, and its output for other pages."""

import functools
import json
import re
import subprocess
import sys
from typing import Any

import typer.main

from tornpaper._cli import application

from .markup import code, docstring, document, fence, inline, table

EXITS = (
    ("0", "Success. Failed trials that a simulation counts are results."),
    ("1", "`decode`, a proof or a check fails."),
    ("2", "Bad usage or input, or no code meets the target."),
    ("3", "A write fails, or a plugin raises."),
    ("130", "Interrupted."),
)


@functools.cache  # `mkdocs serve` builds again at every edit
def output(*arguments: str) -> Any:
    """What a real run of a command prints with `--json`. If it fails, so does the build."""
    command = [sys.executable, "-m", "tornpaper", *arguments, "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"tornpaper {arguments[0]} exited with {done.returncode}: {done.stderr}")
    return json.loads(done.stdout)


def page() -> str:
    """Every command with its arguments and options."""
    group: Any = typer.main.get_command(application())
    return document(
        "# Command line",
        "Results go to stdout; progress and messages go to stderr. `-` in place of a file is "
        "stdin or stdout. Every command takes `--help`, and `tornpaper --version` prints the "
        "version. A `SPEC` [names a component](../components/index.md) and sets its parameters: "
        "`name` or `name:key=value,key=value`.",
        *(block for name, command in group.commands.items() for block in _command(name, command)),
        "## Exit codes",
        table(["Code", "When"], EXITS),
    )


def _command(name: str, command: Any) -> list[str]:
    shown = [each for each in command.params if not each.hidden]
    usage = [_form(each) for each in shown if each.required or not _is_option(each)]
    if len(usage) < len(shown):
        usage.append("[OPTIONS]")
    rows = [_row(each) for each in shown]
    return [
        f"## {name}",
        docstring((command.help or "").replace("\b\n", "")),
        fence(" ".join(["tornpaper", name, *usage]), "text"),
        table(["Argument", "Default", "Meaning"], rows) if rows else "",
    ]


def _is_option(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "option")


def _form(parameter: Any) -> str:
    value = str(parameter.metavar or parameter.name.upper())
    if not _is_option(parameter):
        return f"{value.removesuffix('...')}..." if parameter.nargs == -1 else value
    return str(parameter.opts[0]) if parameter.is_flag else f"{parameter.opts[0]} {value}"


def _row(parameter: Any) -> list[str]:
    names = [_form(parameter), *parameter.opts[1:], *parameter.secondary_opts]
    meaning, default = parameter.help or "", ""
    if stated := re.search(r"\[default: (.*)\]$", meaning):
        meaning, default = meaning[: stated.start()], inline(stated[1])
    elif parameter.required:
        default = "required"
    elif parameter.default is not None and parameter.default is not False:
        default = code(getattr(parameter.default, "value", parameter.default))
    return [", ".join(code(each) for each in names), default, inline(meaning)]
