"""A missing answer that says why it is missing."""

import math


class NotEstimable(float):
    """NaN in every calculation, but displayed with its reason."""

    reason: str

    def __repr__(self) -> str:
        return f"nan (not estimable: {self.reason})"


def not_estimable(reason: str) -> NotEstimable:
    value = NotEstimable(math.nan)
    value.reason = reason
    return value
