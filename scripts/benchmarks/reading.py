"""How the time to read a file grows with its length."""

import functools
import math
import random
from collections.abc import Callable
from pathlib import Path

from . import inputs, project
from .context import Context
from .process import Failure
from .timing import Timing, paragraph, peak, ratio, row, table

Entry = Callable[[random.Random], str]


def polynomial(rng: random.Random, root: str) -> str:
    return "".join(f"{rng.randint(-999, 999):+}*{root}^{k}" for k in range(1, 13)).lstrip("+")


# An entry, then what opens the matrix, what parts its rows and what closes it.
NOTATIONS: dict[str, tuple[Entry, str, str, str]] = {
    "GAP, CF(13)": (lambda rng: polynomial(rng, "E(13)"), "[[[", "],\n[", "]]]"),
    "GAP, GF(81)": (lambda rng: f"Z(3^4)^{rng.randrange(80)}", "[[[", "],\n[", "]]]"),
    "PARI/GP, CF(13)": (lambda rng: f"Mod({polynomial(rng, 'x')},polcyclo(13))", "[[", ";", "]]"),
}


def write(notation: str, megabytes: int, path: Path) -> None:
    (entry, opening, separator, closing), rng = NOTATIONS[notation], random.Random(0)
    d = math.isqrt(megabytes * 10**9 // sum(len(entry(rng)) + 1 for _ in range(1000)))
    with path.open("w") as file:
        for i in range(d):
            file.write((separator if i else opening) + ",".join(entry(rng) for _ in range(d)))
        file.write(closing)


def reading(context: Context) -> None:
    paragraph("One matrix of random entries. The target is no field, so the process ends when it has read the file.")
    table(["Notation", "10 MB", "100 MB", "Growth", "Memory"])
    for index, notation in enumerate(NOTATIONS):
        times = []
        for megabytes in (10, 100):
            path = inputs.kept(f"reading-{index}-{megabytes}.txt", functools.partial(write, notation, megabytes))
            done = project.hilbert90(["descend", path, "--to=nowhere"], context.limit)
            if not any("nowhere" in line for line in done.lines):
                raise Failure(f"{path} was not read:\n" + "\n".join(done.lines))
            times.append(Timing(done.seconds, done.memory))
        row([notation, *map(str, times), ratio(times[1], times[0]), peak(times[1])])
