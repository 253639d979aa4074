"""Norm equations, unit groups and the matrix product, beside PARI/GP."""

import json
import math
import re
import statistics
from dataclasses import dataclass

from . import project
from .context import Context
from .timing import Timing, comparison, comparison_header, number, paragraph, ratio, row, table

NORMS_CAP = 4.0
FRONTIER_CAP = 10.0
UNITS_CAP = 3.0
PRODUCT_CAP = 60.0
# Below this, a comparison with our whole process would measure its start.
COMPARED_SECONDS = 0.1
UNIT_DEGREES = range(16, 49)


@dataclass(frozen=True)
class Pair:
    name: str
    ours: Timing
    peer: Timing


def summarise(pairs: list[Pair]) -> None:
    answered = [pair for pair in pairs if not pair.ours.fault]
    text = f"Of {len(pairs)} cases we answer {len(answered)}, and PARI {sum(not pair.peer.fault for pair in pairs)}."
    compared = [pair for pair in answered if pair.peer.counts and pair.peer.seconds >= COMPARED_SECONDS]
    if compared:
        mean = statistics.geometric_mean(pair.peer.seconds / pair.ours.seconds for pair in compared)
        worst = min(compared, key=lambda pair: pair.peer.seconds / pair.ours.seconds)
        text += (
            f" Of those that we answer, {len(compared)} cost PARI {COMPARED_SECONDS} s or more. Their ratios have"
            f" geometric mean {'> ' * any(pair.peer.fault for pair in compared)}{number(mean)},"
            f" and the least is {ratio(worst.peer, worst.ours)} ({worst.name})."
        )
    paragraph(text)


def pari_field(spelling: str) -> list[int | list[int]]:
    """[n, H] for Q, CF(n) or NF(n,H)."""
    conductor, *stabiliser = map(int, re.findall(r"\d+", spelling) or ["1"])
    return [conductor, stabiliser or [1]]


def pari_number(text: str) -> str:
    n = math.lcm(*map(int, re.findall(r"E\((\d+)\)", text)))
    return re.sub(r"E\((\d+)\)", lambda root: f"(Mod(z, polcyclo({n}, z))^{n // int(root[1])})", text)


def norm_equations(context: Context, section: str, default_cap: float) -> None:
    paragraph(f"The equations of benches/cases/{section}.jsonl. PARI's time is `rnfisnorminit` with `rnfisnorm`.")
    table(["Case", *comparison_header("PARI")])
    pairs = []
    for case in map(json.loads, (project.ROOT / f"benches/cases/{section}.jsonl").read_text().splitlines()):
        name, field, to, element, expect = (case[key] for key in ("name", "field", "to", "element", "expect"))
        if context.wants(name):
            ours = project.time(["norm", "--field", field, "--to", to, f"({element})"], context.limit, expect)
            call = f"time_norm({pari_field(field)}, {pari_field(to)}, {pari_number(element)})"
            peer = context.peers.routine(f"{section}/{name}", "gp", call, context.peers.cap(default_cap, ours), expect)
            pairs.append(Pair(name, ours, peer))
            row([name, *comparison(ours, peer)])
    summarise(pairs)


def norms(context: Context) -> None:
    norm_equations(context, "norms", NORMS_CAP)


def frontier(context: Context) -> None:
    norm_equations(context, "frontier", FRONTIER_CAP)


def units(context: Context) -> None:
    paragraph("The unit group of every cyclotomic field of degree 16 to 48. PARI's time is `bnfinit`.")
    table(["Field", "Degree", *comparison_header("PARI")])
    # φ(n) > n/5 as long as n has at most four prime factors.
    conductors = (n for n in range(3, 5 * UNIT_DEGREES.stop) if n % 4 != 2)
    pairs = []
    for degree, n in sorted((sum(math.gcd(k, n) == 1 for k in range(n)), n) for n in conductors):
        name = f"CF({n})"
        if degree in UNIT_DEGREES and context.wants(name):
            ours = project.time(["units", "--field", name], context.limit)
            peer = context.peers.routine(f"units/{name}", "gp", f"time_units({n})", context.peers.cap(UNITS_CAP, ours))
            pairs.append(Pair(name, ours, peer))
            row([name, str(degree), *comparison(ours, peer)])
    summarise(pairs)


def product(context: Context) -> None:
    paragraph("One product of random matrices with 8-bit coefficients. Our time is from benches/kernels.rs.")
    ours = project.kernel("product/100x100 CF(101) 8 bits")
    peer = context.peers.routine("product", "gp", "time_product(100, 101, 8)", context.peers.cap(PRODUCT_CAP))
    table(["Matrices", *comparison_header("PARI")], [["100 × 100 over CF(101)", *comparison(ours, peer)]])
