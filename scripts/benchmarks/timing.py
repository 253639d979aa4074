"""A measured time, and how times, ratios and tables are written."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .process import Memory, Run

CAPPED = "capped"
VERDICT_STATUS = {"written": 0, "solved": 0, "impossible": 1}
UNDECIDED_STATUS = 3
MISSING = "–"


@dataclass(frozen=True)
class Timing:
    seconds: float
    memory: Memory
    fault: str = ""  # CAPPED, or why there is no answer

    @staticmethod
    def of(run: Run, limit: float, expect: str = "written") -> "Timing":
        """The time of a command with hilbert90's exit statuses."""
        if run.status is None:
            return Timing(limit, run.memory, CAPPED)
        faults = {0: "wrong", 1: "wrong", UNDECIDED_STATUS: "undecided", VERDICT_STATUS[expect]: ""}
        return Timing(run.seconds, run.memory, faults.get(run.status, f"exit {run.status}"))

    @property
    def counts(self) -> bool:
        """Whether an answer takes at least this time."""
        return self.fault in ("", CAPPED)

    def __str__(self) -> str:
        return {"": duration(self.seconds), CAPPED: f"> {duration(self.seconds)}"}.get(self.fault, self.fault)


def number(x: float) -> str:
    """Two significant digits, or all those before the point."""
    return f"{x:,.{max(0, 1 - math.floor(math.log10(x)))}f}" if x > 0 else "0"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(1000 * seconds)} ms"


def peak(*timings: Timing) -> str:
    """The largest memory."""
    memory = max((timing.memory for timing in timings), key=lambda memory: memory.megabytes)
    return f"{'< ' * memory.is_bound}{math.ceil(memory.megabytes):,} MB"


def ratio(above: Timing, below: Timing) -> str:
    if not (above.counts and below.counts) or (above.fault and below.fault):
        return MISSING
    return ("> " if above.fault else "< " if below.fault else "") + number(above.seconds / below.seconds)


def comparison_header(peer: str) -> list[str]:
    return ["hilbert90", peer, "Ratio", "Our memory", "Its memory"]


def comparison(ours: Timing, peer: Timing | None) -> list[str]:
    if peer is None:
        return [str(ours), MISSING, MISSING, peak(ours), MISSING]
    return [str(ours), str(peer), ratio(peer, ours), peak(ours), peak(peer)]


def table(header: Sequence[str], rows: Iterable[Sequence[str]] = ()) -> None:
    """Starts a Markdown table, which `row` continues."""
    print()
    row(header)
    print("|---|" + "--:|" * (len(header) - 1))
    for cells in rows:
        row(cells)


def row(cells: Sequence[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def paragraph(text: str) -> None:
    print(f"\n{text}", flush=True)
