"""The `mncodes` command."""

import io
import logging
import os
import sys
import warnings
from collections.abc import Sequence
from functools import partial

from mncodes.basics.environment import drop_foreign_settings
from mncodes.basics.errors import InputError
from mncodes.basics.version import VERSION
from mncodes.cli import design, export, reproduce, simulate, solve, threshold
from mncodes.cli.options import Parser


def main(arguments: Sequence[str] | None = None) -> int:
    drop_foreign_settings()
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")  # for a path that it cannot spell
    parser = Parser(
        prog="mncodes",
        description="MacKay-Neal codes by belief propagation and the replica method.",
    )
    parser.add_argument("--version", action="version", version=VERSION)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (reproduce, threshold, solve, simulate, export, design):
        summary, _, examples = (module.__doc__ or "").partition("\n\n")
        name = module.__name__.rpartition(".")[2]
        command = commands.add_parser(name, help=summary, description=summary, epilog=examples)
        module.add_options(command)
        command.set_defaults(run=module.run)
    notices, logger = logging.StreamHandler(), logging.getLogger("mncodes")
    notices.setFormatter(logging.Formatter("mncodes: %(message)s"))
    logger.addHandler(notices)
    logger.setLevel(logging.INFO)
    try:
        options = parser.parse_args(arguments)
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = partial(_show_warning, set())
            status = options.run(options) or 0
        sys.stdout.flush()  # so that a closed pipe is met here, and not as Python shuts down
        return status
    except BrokenPipeError:
        # The reader has all that it wants, as with `| head`. What is still buffered goes nowhere.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except InputError as error:
        print(f"mncodes: error: {error}", file=sys.stderr)
        return 2
    except MemoryError as error:
        # The estimates can fall short, and other programs take memory too.
        print(f"mncodes: error: out of memory. {error}", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"mncodes: error: {InputError(error)}", file=sys.stderr)  # cut short, if long
        return 1
    except KeyboardInterrupt:
        return 130
    finally:
        logger.removeHandler(notices)


def _show_warning(shown: set[str], message: object, *_: object, **__: object) -> None:
    if str(message) not in shown:
        shown.add(str(message))
        print(f"mncodes: warning: {message}", file=sys.stderr)
