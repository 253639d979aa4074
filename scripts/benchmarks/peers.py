"""The other side: PARI/GP and GAP, and the record of their times."""

import json
import subprocess
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from .process import START, Command, Failure, Memory, Run, run
from .project import RESULTS, ROOT
from .timing import CAPPED, Timing

PEER = ROOT / "scripts" / "peer"
RECORD = RESULTS / "peers.json"
PREPARATION = 60.0
GP_MEMORY = ["-s", "256M", "-D", "parisizemax=4G", "-D", "threadsizemax=2G", "-D", "debugmem=0"]


def call(system: str, statement: str, limit: float, preparation: float = 0) -> Run:
    """Runs a statement after the definitions in routines.gp or routines.g."""
    routines = Path(__file__).with_name("routines.gp" if system == "gp" else "routines.g")
    command: Command = [PEER, "gp", *GP_MEMORY] if system == "gp" else [PEER, "gap", "--quitonbreak"]
    return run(command, limit, script=f"{routines.read_text()}\n{statement}\n", preparation=preparation, listen=True)


def versions() -> str:
    """Installs the peers if need be."""
    if subprocess.run([PEER, "gp"], stdin=subprocess.DEVNULL, check=False).returncode != 0:
        raise Failure("scripts/peer could not install PARI/GP and GAP")
    pari = call("gp", 'print(strjoin(version(), "."))', PREPARATION).lines
    gap = call("gap", 'Print(GAPInfo.Version, "\\n");', PREPARATION).lines
    return f"PARI/GP {' '.join(pari)}; GAP {' '.join(gap)}"


def time_routine(system: str, statement: str, cap: float, expect: str = "done") -> Timing:
    """The time that a routine reports for itself, in a line `result MILLISECONDS VERDICT`."""
    done = call(system, statement, cap, PREPARATION)
    for line in done.lines:
        match line.split():
            case ["result", milliseconds, verdict]:
                # PARI's clock counts whole milliseconds.
                seconds = max(int(milliseconds), 1) / 1000
                return Timing(seconds, done.memory, "" if verdict == expect else "wrong")
    if START not in done.lines:
        raise Failure(f"{system} did not reach the routine in {statement[:60]}:\n" + "\n".join(done.lines))
    if done.status is None:
        return Timing(cap, done.memory, CAPPED)
    return Timing(done.seconds, done.memory, "out of memory" if "overflow" in "".join(done.lines) else "error")


class Peers:
    """Measures the peers, or recalls their saved times."""

    def __init__(self, cap: float | None, reuse: bool) -> None:
        self.chosen_cap = cap
        self.reuse = reuse
        self.recalled = 0
        self.saved = {
            key: Timing(entry["seconds"], Memory(**entry["memory"]), entry["fault"])
            for key, entry in (json.loads(RECORD.read_text()) if RECORD.exists() else {}).items()
        }

    def cap(self, default: float, ours: Timing | None = None) -> float:
        """Unless the user chose one, long enough to tell whether the peer is faster."""
        return self.chosen_cap or max(default, 2 * ours.seconds if ours and not ours.fault else 0)

    def time(self, key: str, cap: float, measure: Callable[[], Timing]) -> Timing:
        """A saved time is not reused if a lower cap cut it short."""
        saved = self.saved.get(key)
        if self.reuse and saved and (saved.fault != CAPPED or saved.seconds >= cap):
            self.recalled += 1
        else:
            self.saved[key] = measure()
            draft = RECORD.with_suffix(".draft")
            draft.write_text(json.dumps({key: asdict(timing) for key, timing in self.saved.items()}, indent=1))
            draft.replace(RECORD)
        return self.saved[key]

    def routine(self, key: str, system: str, statement: str, cap: float, expect: str = "done") -> Timing:
        return self.time(key, cap, lambda: time_routine(system, statement, cap, expect))
