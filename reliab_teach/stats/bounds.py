"""Chi-square confidence bounds from an exponential life test (lesson 02)."""


class MeanLifeBounds:
    """The bounds that follow from an accumulated time and a count of failures."""

    time_terminated: bool
