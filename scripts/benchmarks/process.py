"""Running one process under a time limit, and measuring it."""

import contextlib
import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

# A process that prints this line has finished its preparations.
START = "start"


class Failure(Exception):
    """The benchmarks cannot go on."""


@dataclass(frozen=True)
class Memory:
    """Peak resident memory."""

    megabytes: float
    # A child's peak is counted from its parent's, so a small one is known only from above.
    is_bound: bool


@dataclass(frozen=True)
class Run:
    status: int | None  # None if the time limit stopped the process
    seconds: float
    memory: Memory
    lines: list[str]


def run(command: Command, limit: float, *, script: str = "", preparation: float = 0, listen: bool = False) -> Run:
    """Runs a command with `script` as its input. Standard error is kept, and standard output if `listen` is set.

    With a time for `preparation`, the limit counts from the line START.
    """
    with tempfile.TemporaryFile("w+") as source:
        source.write(script)
        source.seek(0)
        began = time.perf_counter()
        child = subprocess.Popen(
            command,
            stdin=source,
            stdout=subprocess.PIPE if listen else subprocess.DEVNULL,
            stderr=subprocess.STDOUT if listen else subprocess.PIPE,
            text=True,
            errors="replace",
            start_new_session=True,
        )
    stopped = threading.Event()

    def stop() -> None:
        stopped.set()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)

    lines: list[str] = []
    timer = threading.Timer(preparation or limit, stop)
    try:
        timer.start()
        for line in child.stdout or child.stderr or ():
            lines.append(line.rstrip())
            if preparation and lines[-1] == START:
                timer.cancel()
                timer = threading.Timer(limit, stop)
                timer.start()
        _, status, usage = os.wait4(child.pid, 0)
    except KeyboardInterrupt:
        stop()
        raise
    finally:
        timer.cancel()
    seconds = time.perf_counter() - began
    child.returncode = os.waitstatus_to_exitcode(status)
    memory = Memory(usage.ru_maxrss / 1024, usage.ru_maxrss <= resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    return Run(None if stopped.is_set() else child.returncode, seconds, memory, lines)
