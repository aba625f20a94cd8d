"""The `searoom` command."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from searoom.commands import complain, log_failure, parse_arguments, prepare_streams
from searoom.io import InputError

__all__ = ["main"]

_BAD_INPUT, _FAULT, _INTERRUPTED = 2, 3, 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default the program's own, and return its exit code.

    0: done. 1: the plan is unsafe. 2: bad input. 3: a fault in Searoom itself.
    """
    prepare_streams()
    if argv is None:  # the process is ours alone
        _hasten_start_and_exit()
    try:
        arguments = parse_arguments(list(sys.argv[1:] if argv is None else argv))
        # Only this command's libraries are imported, which keeps the start quick.
        code: int = import_module(f"searoom.commands._{arguments.command}").run(arguments)
    except SystemExit as stop:  # --help and --version
        return int(stop.code or 0)
    except InputError as error:
        complain(f"searoom: {error}")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception as error:
        complain(f"searoom: a fault in Searoom, so no advice is given: {type(error).__name__}: {error}{log_failure()}")
        return _FAULT
    return code


def _hasten_start_and_exit() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # we multiply no matrices, so its pool is not worth starting
    gc.set_threshold(20_000)  # the imports make many objects and little garbage
    atexit.register(gc.freeze)
