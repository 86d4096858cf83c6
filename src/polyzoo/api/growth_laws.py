"""What `asymptotics` returns: laws, with their numbers as decimals."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_UP, Context, Decimal
from types import MappingProxyType
from typing import TYPE_CHECKING

from flint import arb

from polyzoo.algebra.numbers import Exact
from polyzoo.analysis.asymptotics.law import Law
from polyzoo.api.result import Result, writes
from polyzoo.api.sources import rows_read, what_was_read
from polyzoo.errors import UnsupportedError
from polyzoo.io import tables
from polyzoo.io.terms.reading import Reading

if TYPE_CHECKING:
    from sympy import Expr

_NUMBERS = ("growth", "exponent", "amplitude")
_POWER_NUMBERS = ("amplitude", "exponent")
_LONGEST_EXACT = 250
_HEADLINES = {
    "finite": "The class is finite",
    "subexponential": "The growth is subexponential",
    "unknown": "The law is unknown",
}


@dataclass(frozen=True)
class PowerLaw:
    """amplitude · n^exponent. The numbers are None if no such law was found. `exact` has closed forms."""

    status: str
    reason: str
    amplitude: Decimal | None
    amplitude_error: Decimal | None
    exponent: Decimal | None
    exponent_error: Decimal | None
    exact: Mapping[str, str]


def _number_lines(law: "Asymptotics | PowerLaw", names: Sequence[str]) -> Iterator[str]:
    for name in names:
        if (value := getattr(law, name)) is not None:
            error = getattr(law, f"{name}_error")
            exact = f"  = {law.exact[name]}" if law.exact.get(name, str(value)) != str(value) else ""
            yield f"  {name:10}{value:f}" + (f" +/- {error:.1e}" if error else "") + exact


def _number_fields(law: "Asymptotics | PowerLaw", names: Sequence[str]) -> dict[str, object]:
    numbers = {key: getattr(law, key) for name in names for key in (name, f"{name}_error")}
    return {key: None if number is None else f"{number:f}" for key, number in numbers.items()}


@dataclass(frozen=True, repr=False)
class Asymptotics(Result):
    """`form` is `power` if the law holds; else `finite`, `subexponential` or `unknown`, and the numbers are None.

    With a `period`, the amplitude depends on n modulo it, and `amplitudes` has each; 0 stands for smaller terms.
    `amplitude` is then their common value, where those that are not 0 have one. `exact` has closed forms.

    With a statistic `of`, its `mean` and `variance` are each a `PowerLaw`, and `limit_law` is `gaussian` where that is
    proved. `status` is then the weakest of the three laws'.

    `lower` and `upper` are proved bounds on a growth that is only estimated, where `bound` gives them quickly.
    """

    status: str
    form: str
    reason: str
    growth: Decimal | None
    growth_error: Decimal | None
    exponent: Decimal | None
    exponent_error: Decimal | None
    amplitude: Decimal | None
    amplitude_error: Decimal | None
    amplitudes: tuple[Decimal, ...]
    exact: Mapping[str, str]
    _reading: Reading | None = None
    of: str | None = None
    mean: PowerLaw | None = None
    variance: PowerLaw | None = None
    limit_law: str | None = None
    _status_of_counts: str | None = None
    lower: Decimal | None = None
    upper: Decimal | None = None

    @property
    def period(self) -> int:
        """The amplitude depends on n modulo this."""
        return len(self.amplitudes) or 1

    @property
    def read(self) -> tuple[tuple[int, Exact], ...] | None:
        """The rows of an index and a term that were read; None for a class."""
        return rows_read(self._reading) if self._reading else None

    def to_sympy(self) -> "Expr":
        """The law, in n, with exact numbers where they are known."""
        import sympy

        if self.amplitude is None:
            raise UnsupportedError(f"There is no single law. {self.reason}")
        growth, exponent, amplitude = (
            sympy.sympify(self.exact.get(name, str(getattr(self, name)))) for name in _NUMBERS
        )
        return amplitude * growth ** sympy.Symbol("n") * sympy.Symbol("n") ** exponent

    @property
    def _moments(self) -> dict[str, PowerLaw]:
        return {"mean": self.mean, "variance": self.variance} if self.mean and self.variance else {}

    def _lines_of_counts(self) -> Iterator[str]:
        status = self._status_of_counts or self.status
        if self.form != "power":
            yield f"{_HEADLINES[self.form]} ({status})"
        else:
            yield f"a(n) ~ amplitude * growth^n * n^exponent ({status})"
            yield from _number_lines(self, _NUMBERS)
        for residue, each in enumerate(self.amplitudes if self.period > 1 else ()):
            yield f"  for n = {residue} modulo {self.period}, the amplitude is {each:f}"
        yield self.reason
        if sides := [f"{word} {x}" for word, x in (("at least", self.lower), ("at most", self.upper)) if x]:
            yield f"The growth is {' and '.join(sides)} (derived). `bound` proves closer bounds, given time."
        if self._reading:
            yield what_was_read(self._reading)

    @writes("text")
    def _as_text(self) -> str:
        lines = list(self._lines_of_counts())
        for name, law in self._moments.items():
            form = "is unknown" if law.amplitude is None else "~ amplitude * n^exponent"
            lines += [
                "",
                f"The {name} of {self.of} {form} ({law.status})",
                *_number_lines(law, _POWER_NUMBERS),
                law.reason,
            ]
        if self.variance:
            gaussian = f"The limit law is Gaussian ({self.variance.status}), by the quasi-powers theorem."
            lines += ["", gaussian if self.limit_law else "No limit law was derived."]
        return "\n".join(lines)

    @writes("json")
    def _as_json(self) -> str:
        fields = {
            "status": self.status,
            "form": self.form,
            **_number_fields(self, _NUMBERS),
            "period": self.period,
            "amplitudes": [f"{each:f}" for each in self.amplitudes],
            "exact": dict(self.exact),
            "reason": self.reason,
        }
        fields |= {name: str(x) for name, x in (("lower", self.lower), ("upper", self.upper)) if x}
        if self.of:
            fields |= {"of": self.of, "limit_law": self.limit_law}
        for name, law in self._moments.items():
            about = {"exact": dict(law.exact), "status": law.status, "reason": law.reason}
            fields[name] = _number_fields(law, _POWER_NUMBERS) | about
        return tables.json_document(fields | {"read": tables.json_terms(self.read)} if self.read else fields)

    def _repr_latex_(self) -> str | None:
        if self.amplitude is None or self.of:
            return None
        return rf"$a(n) \sim {self.amplitude:f} \cdot ({self.growth:f})^n \, n^{{{self.exponent:f}}}$ ({self.status})"


def _decimals(ball: arb, digits: int) -> tuple[Decimal, Decimal]:
    """The centre to at most that many digits, none of them far past the error, and an error that covers the ball."""
    exact = Context(prec=digits + 30, Emax=10**9, Emin=-(10**9))
    centre, radius = (exact.create_decimal(part.str(digits + 25, radius=False)) for part in (ball.mid(), ball.rad()))
    if centre and radius:
        digits = max(1, min(digits, centre.adjusted() - radius.adjusted() + 2))
    shown = Context(prec=digits, Emax=10**9, Emin=-(10**9)).plus(centre)
    if max(radius, exact.abs(exact.subtract(shown, centre))) <= abs(centre).scaleb(-digits - 6):  # as for 4 or −1.5
        shown = exact.create_decimal(f"{shown.normalize(exact):f}")
    error = exact.add(exact.abs(exact.subtract(shown, centre)), radius * Decimal("1.001"))
    return shown, Context(prec=2, rounding=ROUND_UP, Emax=10**9, Emin=-(10**9)).plus(error).normalize()


def described(law: Law, digits: int) -> Asymptotics:
    return replace(_without_bounds(law, digits), lower=law.lower, upper=law.upper)


def _without_bounds(law: Law, digits: int) -> Asymptotics:
    status, reason = law.evidence.status, law.evidence.told(law.how) or ""
    if law.growth is None or law.exponent is None:
        return Asymptotics(status, law.form, reason, None, None, None, None, None, None, (), MappingProxyType({}))
    exact = {}
    if law.exact:
        import sympy

        exact = {name: str(sympy.factor_terms(sympy.expand(sympy.sympify(text)))) for name, text in law.exact.items()}
    present = [each for each in law.amplitudes if each != 0 or (status == "estimated" and not each.is_zero())]
    one = (
        _decimals(present[0], digits)
        if present and all(each.overlaps(present[0]) for each in present)
        else (None, None)
    )
    amplitudes = tuple(
        _decimals(each, digits)[0] if any(each is p for p in present) else Decimal(0) for each in law.amplitudes
    )
    growth, exponent = _decimals(law.growth, digits), _decimals(law.exponent, digits)
    return Asymptotics(
        status, law.form, reason, *growth, *exponent, one[0], one[1], amplitudes, MappingProxyType(exact)
    )


def power_law(law: Law, digits: int) -> PowerLaw:
    told = described(law, digits)
    exact = MappingProxyType({name: text for name, text in told.exact.items() if len(text) <= _LONGEST_EXACT})
    amplitude = (told.amplitude, told.amplitude_error)
    if law.amplitudes and told.amplitude is None:  # it is 0, which for counts means a smaller order
        amplitude = _decimals(law.amplitudes[0], digits)
    return PowerLaw(told.status, told.reason, *amplitude, told.exponent, told.exponent_error, exact)
