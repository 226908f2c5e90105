"""What can go wrong."""


class Error(Exception):
    """The base of this package's exceptions."""


class InputError(Error, ValueError):
    """A problem, a certificate or an option cannot be used."""


class NotSemidefinite(InputError):
    """A part of the model has no exact semidefinite form."""


class Rejected(Error):
    """The certificate does not prove its claim, or is not the one that was expected."""


class Undecided(Error):
    """No proof was found. This says nothing about the answer."""

    def __init__(self, reason: str, advice: str) -> None:
        super().__init__(reason, advice)
        self.reason = reason
        self.advice = advice

    def __str__(self) -> str:
        return f"{self.reason}\nWhat to try: {self.advice}"


class DataWarning(UserWarning):
    """The data may not say what their author meant, for instance because they are rounded."""


def mistranslated(part: object) -> Error:
    return Error(
        f"the proof's point does not agree with this part of your problem: {part}. So the "
        "translation is wrong, and nothing is claimed. Please report this, with the problem."
    )
