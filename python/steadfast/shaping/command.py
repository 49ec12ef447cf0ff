"""Takes the case from the program, and turns the ending into an exit code."""
import json
import os
import signal
import sys
from typing import Any

import numpy as np

from ..plotting.messages import tell
from .optimization import Optimization

STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGUSR1, signal.SIGHUP, signal.SIGXCPU)


def stop_on_signals(optimization: Optimization) -> None:
    def stop(number: int, frame: Any) -> None:
        if optimization.stop_reason and number == signal.SIGINT:
            os._exit(128 + number)
        optimization.stop_reason = f"signal {signal.Signals(number).name}"

    for number in STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN or number != signal.SIGHUP:  # as under nohup
            signal.signal(number, stop)


def main() -> int:
    request = json.load(sys.stdin)
    speaks = request["rank"] == 0

    def say(text: str) -> None:
        if speaks:
            print(text.encode(errors="replace").decode(), flush=True)

    def complain(text: str) -> None:
        if speaks:
            tell(text) if sys.stderr.isatty() else print(text, file=sys.stderr)

    try:
        options = {key: os.fsdecode(bytes(value)) for key, value in request["options"].items()}
        optimization = Optimization(request["name"], options, np.array(request["section"]), request["fingerprint"],
                                    speaks, say)
        stop_on_signals(optimization)
        say(f"steadfast optimize: {request['name']}")
        for note in request["notes"]:
            say(f"note: {note}")
        with optimization.record:
            failure = optimization.run()
    except (ValueError, OSError, RuntimeError, ImportError, MemoryError) as error:
        complain(f"steadfast: error: {error or 'out of memory'}")
        if not isinstance(error, ValueError):
            os._exit(1)  # the other ranks may know nothing of it, and MPI would wait for them
        return 2
    for warning in dict.fromkeys(request["warnings"] + optimization.warnings):
        complain(f"warning: {warning}")
    if failure:
        complain(f"steadfast: {failure}")
    return 3 if failure else 0
