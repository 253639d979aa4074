"""An earlier commit, built and run on the same cases, to show what has become slower."""

import os
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from .process import Command, Failure, Run
from .timing import duration, number, paragraph, row, table

SHOWN = 8
REFUSED = 2
# Below this many seconds a difference is lost in the noise of starting a process.
NOISE = 0.02


def build(root: Path, results: Path, commit: str) -> Path:
    """The program at a commit, with the same FLINT as ours. It is kept between runs."""
    named = subprocess.run(["git", "rev-parse", "--verify", f"{commit}^{{commit}}"], cwd=root, capture_output=True, check=False)
    if named.returncode != 0:
        raise Failure(f"there is no commit '{commit}'")
    digest = named.stdout.decode().strip()
    program, folder = results / f"hilbert90-{digest[:12]}", results / "release"
    if not program.exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        archive = subprocess.run(["git", "archive", digest], cwd=root, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-xm"], cwd=folder, input=archive, check=True)
        shutil.copytree(root / ".cargo", folder / ".cargo", dirs_exist_ok=True)
        environment = os.environ | {"CARGO_TARGET_DIR": str(folder / "target")}
        if subprocess.run(["cargo", "build", "--release"], cwd=folder, env=environment, check=False).returncode != 0:
            raise Failure(f"cargo could not build {commit}")
        (folder / "target/release/hilbert90").replace(program)
        shutil.rmtree(folder)
    return program


@dataclass
class Release:
    program: Path | None = None
    # The arguments, our seconds and its seconds, for the cases that it answered.
    times: list[tuple[str, float, float]] = field(default_factory=list)

    def record(self, arguments: Command, ours: Run, theirs: Run) -> None:
        # Reading is timed by a job that both refuse once they have read the file.
        if theirs.status in (0, 1) or theirs.status == ours.status == REFUSED:
            words = (Path(word).name if os.path.isabs(word) else str(word)[:40] for word in arguments)
            self.times.append((" ".join(words), ours.seconds, theirs.seconds))

    def report(self) -> None:
        """Prints the totals since the last report, and the cases that lose the most."""
        if not self.times:
            return
        total = (f"all {len(self.times)}", sum(t[1] for t in self.times), sum(t[2] for t in self.times))
        worst = sorted((t for t in self.times if t[1] > NOISE), key=lambda t: t[2] / t[1])[:SHOWN]
        paragraph(f"Beside the release, on the cases that it answers, and the worst of those above {duration(NOISE)}:")
        table(["Case", "Now", "The release", "Now over then"])
        for name, now, then in (total, *worst):
            row([name, duration(now), duration(then), f"{now / then:.2f}" if now > then / 10 else number(now / then)])
        self.times.clear()
