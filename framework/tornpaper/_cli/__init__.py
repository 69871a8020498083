"""The `tornpaper` command. Each module in `commands` has one function, `command`."""

import atexit
import gc
import importlib
import sys
import traceback
import warnings
from collections.abc import Sequence
from importlib.metadata import version
from typing import Annotated, NoReturn

import typer

from .._errors import DecodeError, InputError
from .._io import WriteError
from .._progress import display
from .output import say
from .progress import Display

COMMANDS = (
    *("compare", "design", "simulate", "inspect"),
    *("encode", "tear", "decode"),
    *("sweep", "report", "plot"),
    *("rates", "verify"),
    *("plugins", "check", "new-plugin"),
)


def application(commands: Sequence[str] = COMMANDS) -> typer.Typer:
    """The commands. Their modules must import heavy libraries only when they run."""
    app = typer.Typer(
        name="tornpaper",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_top)
    for name in commands:
        module = importlib.import_module(f"{__name__}.commands.{name.replace('-', '_')}")
        app.command(name)(module.command)
    return app


def main(arguments: list[str] | None = None) -> NoReturn:
    """Run a command, and turn each kind of error into its exit code."""
    token = display.set(Display())
    first = (sys.argv[1:] if arguments is None else arguments)[:1]
    if arguments is None:
        # The process is ours. Collecting the imported modules would be a fifth of a quick command.
        gc.freeze()
        atexit.register(gc.freeze)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            needed = [name for name in first if name in COMMANDS] or COMMANDS
            application(needed)(arguments, prog_name="tornpaper")
    except KeyboardInterrupt:
        sys.exit(130)
    except DecodeError as error:
        _fail(1, f"cannot decode: {error}")
    except InputError as error:
        _fail(2, str(error))
    except WriteError as error:
        _fail(3, str(error))
    except Exception:
        traceback.print_exc()
        sys.exit(3)
    finally:
        display.reset(token)
    sys.exit(0)


def _fail(status: int, message: str) -> NoReturn:
    say(f"error: {message}")
    sys.exit(status)


def _version(asked: bool) -> None:
    if asked:
        print(f"tornpaper {version('tornpaper')}")
        raise typer.Exit


def _top(
    _: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Design, simulate and compare codes for the torn-paper channel."""
