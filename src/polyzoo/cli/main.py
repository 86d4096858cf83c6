"""The entry point, and the one place where errors become messages and exit codes."""

import gc
import io
import os
import sys
from typing import Annotated

import typer

from polyzoo.cli.asymptotics import asymptotics
from polyzoo.cli.atlas import atlas
from polyzoo.cli.bound import bound, verify
from polyzoo.cli.classify import classify
from polyzoo.cli.count import count
from polyzoo.cli.guess import guess
from polyzoo.cli.moments import moments
from polyzoo.cli.printing import notices_on_stderr, with_flags
from polyzoo.cli.report import report
from polyzoo.cli.shapes import list_shapes, sample
from polyzoo.cli.solve import solve
from polyzoo.cli.system import system
from polyzoo.cli.zoo import zoo
from polyzoo.errors import InternalError, PolyzooError
from polyzoo.version import VERSION

BAD_INPUT, FAULT, INTERRUPTED, CLOSED_PIPE = 2, 1, 130, 141
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # imports make many objects and no garbage

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False, no_args_is_help=True)
for command in count, solve, asymptotics, moments, bound, verify, sample, classify, zoo, report, atlas:
    app.command()(command)
app.command(context_settings={"ignore_unknown_options": True})(guess)  # its terms may begin with a minus sign
app.command("list")(list_shapes)
app.add_typer(system, name="system")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"polyzoo {VERSION}")
        raise typer.Exit


@app.callback()
def _polyzoo(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Exact enumeration of polyominoes and lattice polygons.

    Try: polyzoo count "bargraph & step(left != right)" -n 12
    """
    context.with_resource(notices_on_stderr())


def run(arguments: list[str] | None = None) -> int:
    """Run one command, and give its exit code."""
    try:
        try:
            app(arguments, prog_name="polyzoo", windows_expand_args=False)  # a * in a class is no wildcard
        finally:
            sys.stdout.flush()
    except SystemExit as finish:
        return int(finish.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except PolyzooError as error:
        print(f"Error: {with_flags(str(error))}", file=sys.stderr)
        return FAULT if isinstance(error, InternalError) else BAD_INPUT
    except MemoryError:
        print("Error: The job ran out of memory. Ask for less, or allow it more.", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # `head` has read enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return CLOSED_PIPE
    except OSError as error:
        print(
            f"Error: {error.strerror or error}{f': {error.filename}' if error.filename else ''}",
            file=sys.stderr,
        )
        return BAD_INPUT
    return 0


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace", newline="\n")  # the OEIS wants no CR in a b-file
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    code = run()
    if code == INTERRUPTED:
        print("Interrupted.", file=sys.stderr, flush=True)
        os._exit(code)  # a normal exit would wait for threads that are still compiling
    gc.freeze()  # or the exit would search all of numba's objects for garbage
    sys.exit(code)
