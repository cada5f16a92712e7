"""The errors that every layer raises. Each kind stands for one exit status of the command line."""


class OwlkError(Exception):
    """The base of every error that OWL-K Store raises on purpose."""


class InputError(OwlkError, ValueError):
    """Bad input or usage (exit status 2). The message names the cause and the place."""


class InconsistentError(OwlkError):
    """Inferences were asked of an ontology that has no model (exit status 1)."""


class UndecidedError(OwlkError):
    """There is no answer (exit status 3): a stated limit, or an axiom that cannot be decided."""


class UnsupportedError(UndecidedError):
    """Some axioms are outside OWL 2 DL with keys, and were not to be left out."""


class LimitError(UndecidedError):
    """The input is past a stated limit on nesting, size or expansion. The message names it and the place."""


class TimeLimitError(UndecidedError, TimeoutError):
    """The time allowed ran out before there was an answer."""


class OwlkWarning(UserWarning):
    """Something that a user should know of, though the work went on."""
