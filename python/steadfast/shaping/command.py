"""The command line: stops on signals, and turns the ending into an exit code."""
import os
import signal
import sys
from contextlib import closing
from typing import Any

from ..arguments import require_extension
from ..messages import STOP_SIGNALS, say, tell
from .optimization import Optimization


def stop_on_signals(optimization: Optimization) -> None:
    def stop(number: int, frame: Any) -> None:
        if optimization.stop_reason and number == signal.SIGINT:
            os._exit(128 + number)
        optimization.stop_reason = f"signal {signal.Signals(number).name}"

    for number in STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN or number != signal.SIGHUP:  # as under nohup
            signal.signal(number, stop)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])


def main() -> int:
    rank = 0

    def complain(text: str) -> None:
        if rank == 0:
            tell(text) if sys.stderr.isatty() else say(text, sys.stderr)

    try:
        require_extension()
        from .. import _core
        rank = _core.start_mpi()
        with closing(_core.Optimization(list(map(os.fsencode, sys.argv[1:])))) as case:
            optimization = Optimization(case, lambda text: say(text) if rank == 0 else None)
            stop_on_signals(optimization)
            failure = optimization.run()
    except (ValueError, OSError, RuntimeError, ImportError, MemoryError) as error:
        complain(f"steadfast: error: {error or 'out of memory'}")
        if not isinstance(error, ValueError):
            os._exit(1)  # the other ranks may know nothing of it, and MPI would wait for them
        return 2
    for warning in optimization.warnings:
        complain(f"warning: {warning}")
    if failure:
        complain(f"steadfast: {failure}")
    return 3 if failure else 0
