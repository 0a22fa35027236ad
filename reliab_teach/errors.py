"""The one error that means "the input is at fault", as opposed to a bug."""


class DataError(ValueError):
    """Input that cannot be used. The message says what is wrong, where, and what to do."""
