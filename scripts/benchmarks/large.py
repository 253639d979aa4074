"""Large descents, and how their cost grows."""

import re
from dataclasses import replace

from . import inputs, project
from .context import Context
from .timing import MISSING, Timing, comparison, comparison_header, number, paragraph, peak, ratio, row, table

RECOG_CAP = 100.0
FINITE_FIELDS = ((2, 4), (3, 4))
FINITE_DIMENSIONS = (500, 1000, 2000)
# The change, then the dimension, the conductor and the bits of a coefficient. The first is the base.
GROWTH = (
    ("base", 10, 11, 400),
    ("dimension × 10", 100, 11, 400),
    ("degree × 10", 10, 101, 400),
    ("digits × 10", 10, 11, 4000),
)


def reading_time(lines: list[str]) -> float:
    """When the first stage after the reading began, according to --verbose."""
    stages = (re.fullmatch(r" *([\d.]+) s +(.*)", line) for line in lines)
    return next((float(stage[1]) for stage in stages if stage and stage[2] != "reading"), 0.0)


def weil(context: Context) -> None:
    path = inputs.weil(211)
    paragraph(
        "The Weil representation of SL(2,211), of dimension 105 over CF(211), written over Q(√−211)."
        f" The file has {number(path.stat().st_size / 1e6)} MB. The product is that of two such matrices,"
        " from benches/kernels.rs, on as many threads."
    )
    table(["Threads", "Whole process", "Reading", "One product", "Products, after reading", "Speed-up", "Memory"])
    single = None
    for threads in (1, 2):
        done = project.hilbert90(["descend", path, "--to=Q(Sqrt(-211))", f"--threads={threads}", "-v"], context.limit)
        whole, product = Timing.of(done, context.limit), project.kernel("product/105x105 CF(211) 8 bits", threads)
        reading = Timing(reading_time(done.lines), done.memory)
        rest = replace(whole, seconds=whole.seconds - reading.seconds)
        single = single or whole
        row([*map(str, (threads, whole, reading, product)), ratio(rest, product), ratio(single, whole), peak(whole)])


def finite(context: Context) -> None:
    paragraph(
        "Two random matrices over GF(p) in a random basis over GF(p⁴), read from GAP text. recog's time is"
        " `BaseChangeForSmallestPossibleField`; it is not run where growth as d³ would take it past its cap."
        " The growth is our time against that at half the dimension; d³ gives 8."
    )
    table(["Field", "Dimension", *comparison_header("recog"), "Growth"])
    cap = context.peers.cap(RECOG_CAP)
    for p, k in FINITE_FIELDS:
        previous, forecast = None, 0.0
        for d in FINITE_DIMENSIONS:
            field = f"GF({p}^{k})"
            if not context.wants(f"{field} {d}"):
                previous, forecast = None, 8 * forecast
                continue
            path = inputs.hidden_finite(d, p, k)
            ours, peer = project.time(["descend", path], context.limit), None
            if forecast <= cap:
                call = f"TimeRecog({inputs.quoted(path)}, {p**k});"
                peer = context.peers.routine(f"finite/{field} {d}", "gap", call, cap)
            row([field, str(d), *comparison(ours, peer), ratio(ours, previous) if previous else MISSING])
            previous, forecast = ours, 8 * (peer.seconds if peer else forecast)


def growth(context: Context) -> None:
    paragraph(
        "Two integer matrices in a dense basis over CF(n), written over Q with small entries. Ten times the"
        " dimension makes a matrix product 1,000 times dearer; the degree or the digits, 10 to 100 times."
    )
    table(["Matrices", "Change", "Dimension", "Degree", "Bits", "File", "Time", "Growth", "Memory"])
    for family, finite in (("symmetric group", True), ("random", False)):
        base = None
        for change, d, p, bits in GROWTH:
            if base is None or context.wants(f"{family} {change}"):
                path = inputs.hidden_rational(d, p, bits, finite)
                ours = project.time(["descend", path, "--to=Q"], context.limit)
                base, size = base or ours, f"{number(path.stat().st_size / 1e6)} MB"
                row([family, change, *map(str, (d, p - 1, bits, size, ours)), ratio(ours, base), peak(ours)])
