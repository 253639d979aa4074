"""What every section is given."""

import re
from dataclasses import dataclass
from pathlib import Path

from .peers import Peers


@dataclass(frozen=True)
class Context:
    peers: Peers
    limit: float  # for each of our runs
    only: re.Pattern[str]
    corpus: Path | None
    baseline: list[str]

    def wants(self, case: str) -> bool:
        return self.only.search(case) is not None
