"""What `asymptotics` returns: laws, with their numbers as decimals."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from types import MappingProxyType
from typing import TYPE_CHECKING

from polyzoo.algebra.numbers import Exact
from polyzoo.analysis.asymptotics.law import Law
from polyzoo.api.law_numbers import (
    OF_A_POWER,
    OF_A_STRETCHED_LAW,
    Constant,
    LogarithmicLaw,
    PhasePoint,
    PowerLaw,
    StretchedLaw,
    constants_of,
    decimals,
    number_fields,
    number_lines,
    simplified,
)
from polyzoo.api.law_pages import law_blocks
from polyzoo.api.result import Result, writes
from polyzoo.api.sources import rows_read, what_was_read
from polyzoo.errors import UnsupportedError
from polyzoo.evidence import CONJECTURED, Evidence
from polyzoo.io import tables
from polyzoo.io.blocks import Block, Grid, Math
from polyzoo.io.pages.latex import latex_body
from polyzoo.io.pages.text import as_plain_text
from polyzoo.io.terms.reading import Reading

if TYPE_CHECKING:
    from sympy import Expr

_NUMBERS = ("growth", "exponent", "amplitude")
_LONGEST_EXACT = 250
_HEADLINES = {
    "finite": "The class is finite",
    "subexponential": "The growth is subexponential",
    "unknown": "The law is unknown",
}


def _fields(law: PowerLaw | StretchedLaw, names: Sequence[str]) -> dict[str, object]:
    fields = number_fields(law, names) | {"exact": dict(law.exact), "status": law.status, "reason": law.reason}
    if isinstance(law, StretchedLaw):
        return fields | {"exact_status": CONJECTURED.status}
    return fields | ({"logarithmic": number_fields(law.logarithmic, OF_A_POWER)} if law.logarithmic else {})


@dataclass(frozen=True, repr=False)
class Asymptotics(Result):
    """`form` is `power` if the law holds; else `finite`, `subexponential` or `unknown`, and the numbers are None.

    With a `period`, the amplitude depends on n modulo it, and `amplitudes` has each; 0 stands for smaller terms.
    `amplitude` is then their common value, where those that are not 0 have one. `exact` has closed forms.

    If the form is `subexponential`, `stretched` may have an estimate of amplitude · exp(rate · n^power) · n^exponent,
    with those four numbers, their errors, and conjectures for them in `exact`.

    With a statistic `of`, its `mean`, its `variance` and each of its raw `moments` are a `PowerLaw`. `status` is then
    the weakest of all the laws'. `limit_law` may be `gaussian` or `airy`, and has its own `limit_law_status`.

    With a range of weights, `phase_diagram` has rows of a weight, the growth, its error and its status. The other
    fields are then those at the last weight at which the sums converge.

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
    stretched: StretchedLaw | None = None
    moments: tuple[PowerLaw, ...] = ()
    phase_diagram: tuple[PhasePoint, ...] = ()
    _limit_evidence: Evidence | None = None
    _weights: tuple[tuple[str, str], ...] = ()

    @property
    def limit_law_status(self) -> str | None:
        """None if there is no limit law."""
        return self._limit_evidence.status if self._limit_evidence else None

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

        if self.stretched:
            a, b, power, exponent = (
                sympy.Float(str(x.value)) for x in constants_of(self.stretched, OF_A_STRETCHED_LAW)
            )
            return a * sympy.exp(b * sympy.Symbol("n") ** power) * sympy.Symbol("n") ** exponent
        if self.amplitude is None:
            raise UnsupportedError(f"There is no single law. {self.reason}")
        growth, exponent, amplitude = (
            sympy.sympify(self.exact.get(name, str(getattr(self, name)))) for name in _NUMBERS
        )
        return amplitude * growth ** sympy.Symbol("n") * sympy.Symbol("n") ** exponent

    @property
    def _powers(self) -> list[tuple[str, str, PowerLaw]]:
        """Each with its name, in words and in LaTeX."""
        if not self.mean or not self.variance:
            return []
        higher = [(f"raw moment of order {k}", f"E[X^{{{k}}}]", law) for k, law in enumerate(self.moments, 1) if k > 1]
        return [("mean", "E[X]", self.mean), ("variance", r"\mathrm{Var}[X]", self.variance), *higher]

    def _remarks(self) -> Iterator[str]:
        """On the law of the counts."""
        yield self.reason
        if sides := [f"{word} {x}" for word, x in (("at least", self.lower), ("at most", self.upper)) if x]:
            yield f"The growth is {' and '.join(sides)} (derived). `bound` proves closer bounds, given time."
        if self._reading:
            yield what_was_read(self._reading)

    def _limit_told(self) -> str:
        if not (evidence := self._limit_evidence):
            return "No limit law was derived."
        if self.limit_law == "gaussian":
            return f"The limit law is Gaussian ({evidence.status}), by the quasi-powers theorem."
        return (
            evidence.told(f"The limit law is the Airy law ({evidence.status}). The first six moments match it.") or ""
        )

    def _phase_grid(self) -> Grid:
        rows = [
            [str(weight), "" if growth is None else f"{growth:f}", f"{error:.1e}" if error else "", status]
            for weight, growth, error, status in self.phase_diagram
        ]
        return Grid(["weight", "growth", "error", "status"], rows)

    def _lines_of_counts(self) -> Iterator[str]:
        status = self._status_of_counts or self.status
        yield from [as_plain_text([self._phase_grid()]), ""] if self.phase_diagram else []
        yield from [f"With {name}={value}:" for name, value in self._weights]
        if self.form != "power":
            yield f"{_HEADLINES[self.form]} ({status})"
        else:
            yield f"a(n) ~ amplitude * growth^n * n^exponent ({status})"
            yield from number_lines(self, _NUMBERS)
        for residue, each in enumerate(self.amplitudes if self.period > 1 else ()):
            yield f"  for n = {residue} modulo {self.period}, the amplitude is {each:f}"
        yield from self._remarks()
        if self.stretched:
            yield f"a(n) ~ amplitude * exp(rate * n^power) * n^exponent ({self.stretched.status})"
            yield from number_lines(self.stretched, OF_A_STRETCHED_LAW)
            yield self.stretched.reason

    @writes("text")
    def _as_text(self) -> str:
        lines = list(self._lines_of_counts())
        for name, _, law in self._powers:
            form = "is unknown" if law.amplitude is None else "~ amplitude * n^exponent"
            form = "~ amplitude * n^exponent * log(n)" if law.logarithmic else form
            lines += ["", f"The {name} of {self.of} {form} ({law.status})"]
            lines += [*number_lines(law.logarithmic or law, OF_A_POWER), law.reason]
        return "\n".join([*lines, "", self._limit_told()] if self.variance else lines)

    def _law_blocks(self) -> Iterator[Block]:
        """Of the counts, without a status."""
        status = self._status_of_counts or self.status
        if self.form != "power":
            yield f"{_HEADLINES[self.form]}."
            return
        constants = constants_of(self, ("amplitude", "growth", "exponent"))
        yield "As ⟦n⟧ grows,"
        if self.period == 1:
            yield from law_blocks("a(n)", constants, status == "estimated")
            return
        others = [each for each in constants if each.name != "amplitude"]
        *blocks, _ = law_blocks(
            "a(n)", [*others, Constant("amplitude", Decimal(0), Decimal(1), None)], status == "estimated"
        )
        yield from blocks
        for residue, each in enumerate(self.amplitudes):
            value = rf"\approx {each:f}" if each else "= 0"
            yield Math(rf"A {value} \text{{ if }} n \bmod {self.period} = {residue}")
        yield from ["An amplitude of 0 stands for smaller terms."] if not all(self.amplitudes) else []

    def _stretched_blocks(self) -> Iterator[tuple[str, list[Block]]]:
        """The estimate, and the conjecture if every constant has a closed form. Each has its status."""
        if self.stretched:
            constants = constants_of(self.stretched, OF_A_STRETCHED_LAW)
            estimates = [each._replace(exact=None) for each in constants]
            yield (
                "estimated",
                ["As ⟦n⟧ grows,", *law_blocks("a(n)", estimates, is_estimate=True), self.stretched.reason],
            )
            if all(each.exact for each in constants):
                yield "conjectured", ["As ⟦n⟧ grows,", *law_blocks("a(n)", constants, is_estimate=False)]

    @writes("latex")
    def _as_latex(self) -> str:
        page: list[Block] = [self._phase_grid()] if self.phase_diagram else []
        page += [f"The weight of ⟪{name}⟫ is ⟦{value}⟧." for name, value in self._weights]
        page += [*self._law_blocks(), f"This is {self._status_of_counts or self.status}. {' '.join(self._remarks())}"]
        for status, blocks in self._stretched_blocks():
            page += [*blocks, f"This is {status}."]
        page += [f"Let ⟦X⟧ be ⟪{self.of}⟫ of a random shape of size ⟦n⟧."] if self.of else []
        for name, left, law in self._powers:
            if constants := constants_of(law.logarithmic or law, OF_A_POWER):
                shown = law_blocks(left, constants, law.status == "estimated", bool(law.logarithmic))
                page += [f"Its {name} is {law.status}:", *shown]
            else:
                page.append(f"Its {name} is unknown. {law.reason}")
        return latex_body([*page, self._limit_told()] if self.variance else page)

    @writes("json")
    def _as_json(self) -> str:
        fields = {
            "status": self.status,
            "form": self.form,
            **number_fields(self, _NUMBERS),
            "period": self.period,
            "amplitudes": [f"{each:f}" for each in self.amplitudes],
            "exact": dict(self.exact),
            "reason": self.reason,
        }
        fields |= {name: str(x) for name, x in (("lower", self.lower), ("upper", self.upper)) if x}
        fields |= {"weight": dict(self._weights)} if self._weights else {}
        if self.form == "subexponential":
            fields["stretched"] = self.stretched and _fields(self.stretched, OF_A_STRETCHED_LAW)
        if self.mean and self.variance:
            fields |= {"of": self.of, "limit_law": self.limit_law, "limit_law_status": self.limit_law_status}
            fields |= {"mean": _fields(self.mean, OF_A_POWER), "variance": _fields(self.variance, OF_A_POWER)}
        if self.moments:
            fields["moments"] = [{"order": k} | _fields(law, OF_A_POWER) for k, law in enumerate(self.moments, 1)]
        if self.phase_diagram:
            points = self.phase_diagram
            fields["phase_diagram"] = [
                {"weight": str(x.weight), **number_fields(x, ["growth"]), "status": x.status} for x in points
            ]
        return tables.json_document(fields | {"read": tables.json_terms(self.read)} if self.read else fields)

    def _repr_latex_(self) -> str | None:
        if self.amplitude is None or self.of:
            return None
        return rf"$a(n) \sim {self.amplitude:f} \cdot ({self.growth:f})^n \, n^{{{self.exponent:f}}}$ ({self.status})"


def described(law: Law, digits: int) -> Asymptotics:
    stretched = StretchedLaw.of(law.stretched, digits) if law.stretched else None
    return replace(_without_bounds(law, digits), lower=law.lower, upper=law.upper, stretched=stretched)


def _without_bounds(law: Law, digits: int) -> Asymptotics:
    status, reason = law.evidence.status, law.evidence.told(law.how) or ""
    if law.growth is None or law.exponent is None:
        return Asymptotics(status, law.form, reason, None, None, None, None, None, None, (), MappingProxyType({}))
    present = [each for each in law.amplitudes if each != 0 or (status == "estimated" and not each.is_zero())]
    one = (
        decimals(present[0], digits) if present and all(each.overlaps(present[0]) for each in present) else (None, None)
    )
    amplitudes = tuple(
        decimals(each, digits)[0] if any(each is p for p in present) else Decimal(0) for each in law.amplitudes
    )
    growth, exponent = decimals(law.growth, digits), decimals(law.exponent, digits)
    return Asymptotics(status, law.form, reason, *growth, *exponent, one[0], one[1], amplitudes, simplified(law.exact))


def power_law(law: Law, digits: int) -> PowerLaw:
    told = described(law, digits)
    exact = MappingProxyType({name: text for name, text in told.exact.items() if len(text) <= _LONGEST_EXACT})
    amplitude = (told.amplitude, told.amplitude_error)
    if law.amplitudes and told.amplitude is None:  # it is 0, which for counts means a smaller order
        amplitude = decimals(law.amplitudes[0], digits)
    logarithmic = LogarithmicLaw.of(law.logarithmic, digits) if law.logarithmic else None
    return PowerLaw(told.status, told.reason, *amplitude, told.exponent, told.exponent_error, exact, logarithmic)
