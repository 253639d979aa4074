"""Our side: building it, and timing the command and the criterion benchmarks."""

import functools
import json
import os
import re
import subprocess
from pathlib import Path

from .process import Command, Failure, Run, run
from .release import Release
from .timing import Timing

ROOT = Path(__file__).resolve().parents[2]
RESULTS = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "bench"

# A run below this many seconds is repeated, and the median of three is taken.
REPEAT_BELOW = 1.0
KERNEL_LIMIT = 600.0

RELEASE = Release()
RELEASE_CAP = 30.0


@functools.cache
def executables() -> dict[str, Path]:
    """Builds the command and the kernels' benchmark together, so that they share one build of the library."""
    targets = ["--bin=hilbert90", "--bench=kernels"]
    command = ["cargo", "build", "--release", *targets, "--message-format=json-render-diagnostics"]
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        raise Failure("cargo could not build the project")
    messages = map(json.loads, done.stdout.splitlines())
    return {each["target"]["name"]: Path(each["executable"]) for each in messages if each.get("executable")}


def version() -> str:
    return "; ".join(run([executables()["hilbert90"], "--version"], 10, listen=True).lines)


def medians(*jobs: tuple[Command, float]) -> list[Run]:
    """The median run of each command under its limit. They take turns, so that a slow moment hits all alike."""
    runs = [[run(*job)] for job in jobs]
    for _ in range(2):
        for own, job in zip(runs, jobs, strict=True):
            if own[0].status is not None and own[0].seconds < REPEAT_BELOW:
                own.append(run(*job))
    return [sorted(own, key=lambda each: each.seconds)[len(own) // 2] for own in runs]


def ours(arguments: Command, limit: float) -> Run:
    return medians(([executables()["hilbert90"], *arguments], limit))[0]


def beside_release(arguments: Command, limit: float) -> tuple[Run, Run | None]:
    """Our run, and the release's if one was asked for."""
    if RELEASE.program is None:
        return ours(arguments, limit), None
    done, released = medians(
        ([executables()["hilbert90"], *arguments], limit), ([RELEASE.program, *arguments], min(limit, RELEASE_CAP))
    )
    RELEASE.record(arguments, done, released)
    return done, released


def hilbert90(arguments: Command, limit: float) -> Run:
    return beside_release(arguments, limit)[0]


def time(arguments: Command, limit: float, expect: str = "written") -> Timing:
    """The whole process, from its start to its last byte of output."""
    return Timing.of(hilbert90([*arguments, "--quiet"], limit), limit, expect)


def kernel(name: str, threads: int = 0) -> Timing:
    """One benchmark of benches/kernels.rs, by default on all cores."""
    options = ["--output-format=bencher", "--warm-up-time=0.5", "--measurement-time=2", "--discard-baseline"]
    program: Command = ["env", f"RAYON_NUM_THREADS={threads}", executables()["kernels"]]
    done = run([*program, "--bench", *options, "--exact", name], KERNEL_LIMIT, listen=True)
    found = re.search(r"bench: *([\d,]+) ns/iter", "\n".join(done.lines))
    if not found:
        raise Failure(f"benches/kernels.rs gave no time for '{name}'")
    return Timing(int(found[1].replace(",", "")) / 1e9, done.memory)
