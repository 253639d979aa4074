"""Descents from a corpus, beside another command with hilbert90's arguments and exit statuses."""

import json
import lzma
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import project
from .context import Context
from .process import Failure, run
from .timing import CAPPED, MISSING, Timing, comparison_header, duration, number, paragraph, peak, ratio, row, table

TIERS = ("groups", "dense", "sl2", "algebras")
BASELINE_CAP = 10.0
SLOWEST_SHOWN = 8


@dataclass(frozen=True)
class Case:
    name: str
    ours: Timing
    baseline: Timing


def plain_file(path: Path, scratch: Path) -> Path:
    """The file, or what its compressed form unpacks to."""
    if path.exists():
        return path
    with lzma.open(f"{path}.xz") as packed, (scratch / path.name).open("wb") as plain:
        shutil.copyfileobj(packed, plain)
    return scratch / path.name


def time_case(context: Context, name: str, arguments: list[str], expect: str) -> Case:
    cap = context.peers.cap(BASELINE_CAP)
    command = [*context.baseline, *arguments]
    baseline = context.peers.time(f"descent/{name}", cap, lambda: Timing.of(run(command, cap), cap, expect))
    return Case(name, project.time(arguments, context.limit, expect), baseline)


def time_tier(context: Context, folder: Path) -> list[Case]:
    listing = folder / "cases.jsonl"
    if not listing.exists():
        raise Failure(f"there is no {listing}")
    cases = []
    with tempfile.TemporaryDirectory() as scratch:
        for case in map(json.loads, listing.read_text().splitlines()):
            name = f"{folder.name}/{case['file']} --to {case['to']}"
            if context.wants(name):
                source = plain_file(folder / case["file"], Path(scratch))
                cases.append(time_case(context, name, ["descend", str(source), "--to", case["to"]], case["expect"]))
    return cases


def totals(title: str, cases: list[Case]) -> None:
    if not cases:
        return
    compared = [case for case in cases if case.baseline.counts]
    ours, baseline = sum(case.ours.seconds for case in compared), sum(case.baseline.seconds for case in compared)
    # A command that is killed does not pass on the memory of its own children.
    finished = [case.baseline for case in cases if case.baseline.fault != CAPPED]
    row(
        [
            title,
            f"{sum(not case.ours.fault for case in cases)} of {len(cases)}",
            duration(sum(case.ours.seconds for case in cases)),
            f"{len(compared)} ({sum(case.baseline.fault == CAPPED for case in compared)})",
            duration(ours),
            duration(baseline),
            number(baseline / ours) if compared else MISSING,
            peak(*(case.ours for case in cases)),
            peak(*finished) if finished else MISSING,
        ]
    )


def descent(context: Context) -> None:
    if context.corpus is None or not context.baseline:
        paragraph("Skipped: this section needs --corpus and --baseline.")
        return
    paragraph(
        "Both sides are timed as whole processes. A case is compared if the baseline answers it, or reaches its cap"
        f" of {duration(context.peers.cap(BASELINE_CAP))}, which then counts as its time."
    )
    table(["Tier", "We answer", "Our total", "Compared (capped)", *comparison_header("Baseline")])
    cases = []
    for tier in TIERS:
        found = time_tier(context, context.corpus / tier)
        totals(tier, found)
        cases += found
    totals("all", cases)
    paragraph("The cases that we fail, and our slowest:")
    cases.sort(key=lambda case: (not case.ours.fault, -case.ours.seconds))
    shown = cases[: SLOWEST_SHOWN + sum(bool(case.ours.fault) for case in cases)]
    rows = ([f"`{case.name}`", str(case.ours), str(case.baseline), ratio(case.baseline, case.ours)] for case in shown)
    table(["Case", "hilbert90", "Baseline", "Ratio"], rows)
