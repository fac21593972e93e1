"""The errors that a user can cause, each with a message fit to print as it is."""


class TranslitError(Exception):
    """Bad data or a bad model. The command line exits with status 1."""


class UsageError(TranslitError, ValueError):
    """A bad argument. The command line exits with status 2."""


class InputError(TranslitError, ValueError):
    """A word or a file that cannot be read."""


class ModelError(TranslitError):
    """An archive that is missing, damaged, foreign or too new, or an unknown pair."""


class GrammarError(TranslitError):
    """A fault in a grammar file."""
