"""`verify`: check the certificate of a bound."""

from dataclasses import dataclass
from decimal import Decimal
from os import PathLike

from polyzoo import verifier
from polyzoo.api.result import Result, writes
from polyzoo.errors import InputError
from polyzoo.evidence import DERIVED
from polyzoo.io import tables
from polyzoo.io.textfiles import text_of


@dataclass(frozen=True, repr=False)
class Verification(Result):
    """True if the certificate proves its bound, `upper` or `lower`. Otherwise both are None, and `failure` says why."""

    upper: Decimal | None
    states: int
    failure: str | None
    lower: Decimal | None = None
    lattice: str = "square"

    def __bool__(self) -> bool:
        return self.failure is None

    @property
    def status(self) -> str | None:
        """None if nothing is proved."""
        return DERIVED.status if self else None

    @writes("text")
    def _as_text(self) -> str:
        if self.failure:
            return f"The certificate proves nothing. {self.failure}"
        source = f"{self.status}; all {self.states:,} states hold"
        claim = f"at most {self.upper:f}" if self.upper else f"at least {self.lower:f}"
        return f"The growth constant of {verifier.LATTICES[self.lattice].shapes} is {claim} ({source})"

    @writes("json")
    def _as_json(self) -> str:
        about = {"valid": bool(self), "status": self.status, "states": self.states, "failure": self.failure}
        bounds = {side: value and f"{value:f}" for side, value in (("upper", self.upper), ("lower", self.lower))}
        return tables.json_document(about | bounds | {"lattice": self.lattice})


def verify(source: str | PathLike[str]) -> Verification:
    """Check, in exact arithmetic, a certificate that bounds a growth constant from above or from below.

    Parameters:
        source: The path of the certificate, `-` for standard input, or its text. A file may be compressed.

    Returns:
        A `Verification`.

    Raises:
        InputError: The file cannot be read, or is no certificate.
        LimitError: It has more than 256 MiB, once unpacked.

    >>> from polyzoo import bound
    >>> verify(bound("all", upper=True, states=1).certificate)
    The growth constant of polyominoes is at most 6.75001 (derived; all 1 states hold)
    """
    is_text = isinstance(source, str) and source.lstrip().startswith("{")
    try:
        certificate = verifier.read(text_of(source, is_text, verifier.MOST_BYTES, verifier.unpacked))
    except verifier.MalformedError as error:
        raise InputError(f"This is no certificate. {error}") from None
    failure = verifier.first_failure(certificate)
    proved = None if failure else Decimal(certificate.bound)
    upper, lower = (proved, None) if isinstance(certificate, verifier.Certificate) else (None, proved)
    return Verification(upper, len(certificate.states), failure, lower, certificate.lattice)
