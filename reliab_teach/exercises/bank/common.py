"""Drawing believable data, and writing it into a question."""

import math
from collections.abc import Iterable, Sequence
from random import Random

from ...formatting import fmt
from ...working import Step, Working
from ..authoring import require

LOT = {"accept": "Accept the lot.", "reject": "Reject the lot."}


def rounded(x: float, figures: int = 2) -> float:
    """To significant figures, as a specification or a log would give it. A whole number comes as an int."""
    value = float(f"{x:.{figures}g}")
    return int(value) if value.is_integer() else value


def lives(rng: Random, n: int, scale: float, shape: float = 1.0, first: int | None = None) -> list[int]:
    """Weibull lives in order, as distinct whole numbers: all n of them, or the `first` few to fail."""
    times = sorted(math.ceil(rng.weibullvariate(scale, shape)) for _ in range(n))[:first]
    require(len(set(times)) == len(times), "two failure times are tied")
    return times


def listed(values: Iterable[float], failed: Iterable[bool] | None = None) -> str:
    """Numbers with commas between them, and + after a censored one."""
    texts = [fmt(value, 6) for value in values]
    if failed is None:
        return ", ".join(texts)
    return ", ".join(text + ("" if f else "+") for text, f in zip(texts, failed, strict=True))


def table(columns: dict[str, Sequence[object]]) -> str:
    """A Markdown table from headings and their columns."""
    rows = [list(columns), ["--:"] * len(columns), *zip(*columns.values(), strict=True)]
    return "\n".join(
        f"| {' | '.join(fmt(c, 6) if isinstance(c, float) else str(c) for c in row)} |" for row in rows
    )


def steps(working: Working, *symbols: str) -> Working:
    """The steps of a library result's working that calculate these symbols."""
    found: list[Step] = [step for step in working.steps if step.symbol in symbols]
    if missing := set(symbols) - {step.symbol for step in found}:
        raise LookupError(f"no step for {missing} among {[step.symbol for step in working.steps]}")
    return Working(*found)
