"""The errors that the package raises on purpose. Each message is written for the user."""


class EczcsError(Exception):
    """Base of the errors below."""


class InputError(EczcsError, ValueError):
    """An argument or a file is malformed, ambiguous or past a limit."""


class VerificationError(EczcsError):
    """A family is not what it was said to be, or two results contradict each other."""


class UnfinishedError(EczcsError):
    """Work stopped before it had an answer. This never means that none exists."""


class OutOfTimeError(UnfinishedError):
    """The time limit passed."""
