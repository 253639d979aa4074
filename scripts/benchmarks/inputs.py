"""The large inputs. They are the same on every run, and are kept between runs."""

import json
import sys
from collections.abc import Callable
from pathlib import Path

from . import peers
from .process import Failure
from .project import RESULTS

FOLDER = RESULTS / "inputs"
WRITING_LIMIT = 1800.0


def quoted(path: Path) -> str:
    """A string for GAP or PARI/GP."""
    return json.dumps(str(path), ensure_ascii=False)


def kept(name: str, write: Callable[[Path], None]) -> Path:
    path = FOLDER / name
    if not path.exists():
        print(f"writing {path}", file=sys.stderr)
        FOLDER.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".draft")
        write(draft)
        draft.replace(path)
    return path


def from_peer(name: str, system: str, function: str, *sizes: int) -> Path:
    def write(path: Path) -> None:
        done = peers.call(system, f"{function}({quoted(path)}, {', '.join(map(str, sizes))});", WRITING_LIMIT)
        if "written" not in done.lines:
            raise Failure(f"{system} could not write {name}:\n" + "\n".join(done.lines))

    return kept(name, write)


def hidden_finite(d: int, p: int, k: int) -> Path:
    return from_peer(f"finite-{d}-{p}-{k}.g", "gap", "WriteHidden", d, p, k)


def hidden_rational(d: int, p: int, bits: int, finite: bool) -> Path:
    name = f"{'symmetric' if finite else 'rational'}-{d}-{p}-{bits}.g"
    return from_peer(name, "gp", "write_hidden", d, p, bits, int(finite))


def weil(p: int) -> Path:
    """The Weil representation of SL(2,p) on the odd functions, for a prime p ≡ 3 mod 4, as GAP would print it."""
    legendre = [0] + [1 if pow(k, p // 2, p) == 1 else -1 for k in range(1, p)]

    def entry(a: int) -> str:
        """(ζᵃ − ζ⁻ᵃ)·√−p/p, in the basis ζ, …, ζᵖ⁻¹."""
        sums = [legendre[(k - a) % p] - legendre[(k + a) % p] for k in range(p)]
        return "".join(f"{c - sums[0]:+}/{p}*E({p})^{k}" for k, c in enumerate(sums) if c != sums[0]).lstrip("+")

    def write(path: Path) -> None:
        entries, half = [entry(a) for a in range(p)], range(1, p // 2 + 1)
        fourier = (",".join(entries[2 * i * j % p] for j in half) for i in half)
        diagonal = (",".join(f"E({p})^{i * i % p}" if i == j else "0" for j in half) for i in half)
        with path.open("w") as file:
            for opening, rows in (("[[", fourier), ("],\n[", diagonal)):
                file.writelines((",\n" if i else opening) + f"[{row}]" for i, row in enumerate(rows))
            file.write("]]\n")

    return kept(f"weil-{p}.g", write)
