"""The one error that users see."""


class RailmarketError(Exception):
    """Bad input or usage. Its text is the whole explanation: the command line prints it and exits with status 2."""
