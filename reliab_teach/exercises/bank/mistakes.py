"""Wrong methods that turn up in more than one lesson. Keys and class summaries hold the ids: keep them."""

from ..authoring import Mistake

SURVIVORS_LEFT_OUT = Mistake(
    "survivors-left-out",
    "Survivors' time left out",
    "You added up the failure times only. The units that did not fail were running too, and their time "
    "counts.",
)
AS_IF_REPLACED = Mistake(
    "as-if-replaced",
    "Every unit counted to the end",
    "You gave every unit the whole length of the test. That holds only when failed units are replaced; "
    "here a unit stops adding time when it fails.",
)
AS_IF_NOT_REPLACED = Mistake(
    "as-if-not-replaced",
    "Replacement ignored",
    "You stopped each position's clock at a failure. Failed units were replaced, so all $n$ positions ran "
    "for the whole test.",
)
CLOCK_TIME = Mistake(
    "clock-time",
    "Clock time used as accumulated time",
    "You used time on the clock. Accumulated time adds up the running time of every unit on test.",
)
DIVIDED_BY_N = Mistake(
    "divided-by-n",
    "Divided by units, not failures",
    "You divided by the number of units. Mean life is accumulated time per *failure*.",
)
RATE_FOR_MEAN = Mistake(
    "rate-for-mean",
    "Failure rate and mean life confused",
    r"That is the reciprocal. Mean life $\theta$ is time per failure; the rate $\lambda = 1/\theta$ is "
    "failures per unit time.",
)
F_FOR_R = Mistake(
    "f-for-r",
    "Reliability and unreliability confused",
    "That is the complement. $R$ is the probability of surviving; $F = 1 - R$ is the probability of failing.",
)
