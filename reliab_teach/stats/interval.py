"""A confidence interval, and how its risk is shared between the two tails."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from scipy import special

from ..data import checks
from ..errors import DataError
from ..formatting import fmt, percent, plain
from ..result import Result
from ..working import Working

SIDES = ("two", "lower", "upper")


def tail_area(confidence: float, sides: str) -> float:
    """The area left in each tail that is used: α/2 for a two-sided interval, α for one bound."""
    alpha = 1 - checks.probability(confidence, "confidence")
    if alpha > 1 - 1e-9:
        raise DataError(f"A confidence of {fmt(confidence)} bounds nothing. Give one such as 0.95.")
    return alpha / 2 if checks.choice(sides, "sides", SIDES) == "two" else alpha


def normal_value(confidence: float, sides: str) -> float:
    """The standard normal value that leaves that area to its right: 1.96 for two-sided 95%."""
    return -float(special.ndtri(tail_area(confidence, sides)))


@dataclass(frozen=True)
class Interval(Result):
    """Confidence limits for `quantity`. A one-sided bound leaves its other end at 0, 1 or infinity.

    It unpacks as `lower, upper = interval`. `estimate` is NaN where there is no point estimate.
    """

    quantity: str
    estimate: float
    lower: float
    upper: float
    confidence: float
    sides: str
    unit: str = ""
    explain: Callable[[], Working] = field(default=Working, repr=False, compare=False)

    def __iter__(self) -> Iterator[float]:
        return iter((self.lower, self.upper))

    @property
    def conclusion(self) -> str:
        """The interval as a sentence, in Markdown."""
        lower, upper = f"**{fmt(self.lower)}**", f"**{fmt(self.upper)}**"
        claim = {"two": f"between {lower} and {upper}", "lower": f"at least {lower}"}
        claim["upper"] = f"at most {upper}"
        where = f"{claim[self.sides]} {plain(self.unit)}".rstrip()
        return f"With {percent(self.confidence)} confidence, {self.quantity} is {where}."

    @property
    def working(self) -> Working:
        return Working(self.explain(), self.conclusion)
