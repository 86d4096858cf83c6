"""How each system spells the parts of a formula. The base class is plain text for people."""

import re
from collections.abc import Sequence

_SHORT_NAME = re.compile(r"[A-Za-z]\d*")
_TERMS_IN_A_BRACKET = 150
_GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi
psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega""".split()  # noqa: SIM905


class Notation:
    def name(self, name: str) -> str:
        return name

    def variable(self, name: str) -> str:
        return self.name(name)

    def group(self, text: str) -> str:
        return f"({text})"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent if exponent.isalnum() else f'({exponent})'}"

    def product(self, factors: Sequence[str]) -> str:
        return "*".join(factors) or "1"

    def fraction(self, above: Sequence[str], below: Sequence[str]) -> str:
        return f"{self.product(above)}/{below[0] if len(below) == 1 else self.group(self.product(below))}"

    def sum_of(self, terms: Sequence[str]) -> str:
        later = (f" - {term[1:]}" if term.startswith("-") else f" + {term}" for term in terms[1:])
        return terms[0] + "".join(later) if terms else "0"

    def sqrt(self, text: str) -> str:
        return f"sqrt({text})"

    def call(self, name: str, *arguments: str) -> str:
        return f"{self.name(name)}({', '.join(arguments)})"

    def derivative(self, name: str, order: int, argument: str, variable: str) -> str:
        return self.name(name) + "'" * order + self.group(argument)

    def coefficient(self, name: str, power: int, variable: str) -> str:
        return f"[{self.power(self.name(variable), str(power))}]{self.name(name)}"

    def infinite_sum(self, term: str, index: str, start: int) -> str:
        return f"sum_{{{index}>={start}}} {term}"

    def finite_product(self, factor: str, index: str, last: str) -> str:
        return f"prod({factor}, {index}=0..{last})"

    def pochhammer(self, start: str, base: str, length: str) -> str | None:
        """None where the system has no such function."""
        return f"({start}; {base})_{length if length.isalnum() else f'({length})'}"

    def delta(self, index: str, value: int) -> str:
        return f"[{index}={value}]"

    def definition(self, name: str, argument: str | None, body: str) -> str:
        return f"{self.call(name, argument) if argument else self.name(name)} = {body}"


class ProgramNotation(Notation):
    """A notation that a computer algebra system reads. Names that it may reserve get a suffix."""

    reserved: tuple[str, ...] = ()

    def name(self, name: str) -> str:
        return name if _SHORT_NAME.fullmatch(name) and name not in self.reserved else name + "_"

    def pochhammer(self, start: str, base: str, length: str) -> str | None:
        return None

    def sum_of(self, terms: Sequence[str]) -> str:
        """Long sums are bracketed in parts, as parsers limit the depth of an expression."""
        if len(terms) <= _TERMS_IN_A_BRACKET:
            return super().sum_of(terms)
        starts = range(0, len(terms), _TERMS_IN_A_BRACKET)
        return self.sum_of([self.group(self.sum_of(terms[i : i + _TERMS_IN_A_BRACKET])) for i in starts])


class SymPy(ProgramNotation):
    reserved = ("C", "E", "E1", "I", "N", "O", "Q", "S")

    def name(self, name: str) -> str:
        return name if super().name(name) == name else f"Symbol('{name}')"

    def call(self, name: str, *arguments: str) -> str:
        return f"{self.name(name).replace('Symbol', 'Function', 1)}({', '.join(arguments)})"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}**{exponent if exponent.isalnum() else f'({exponent})'}"

    def derivative(self, name: str, order: int, argument: str, variable: str) -> str:
        s = self.name(variable)
        return f"Subs(Derivative({self.call(name, s)}, ({s}, {order})), {s}, {argument})"

    def coefficient(self, name: str, power: int, variable: str) -> str:
        return f"({self.derivative(name, power, '0', variable)}/factorial({power}))"

    def infinite_sum(self, term: str, index: str, start: int) -> str:
        return f"Sum({term}, ({index}, {start}, oo))"

    def finite_product(self, factor: str, index: str, last: str) -> str:
        return f"Product({factor}, ({index}, 0, {last}))"

    def delta(self, index: str, value: int) -> str:
        return f"KroneckerDelta({index}, {value})"


class Latex(Notation):
    """TeX breaks lines only outside fractions, roots and tall brackets, so long ones are written flat."""

    longest_unbroken = 170

    def name(self, name: str) -> str:
        stem, number = re.fullmatch(r"(.*?)_?(\d*)", name).groups()  # type: ignore[union-attr]
        if stem in _GREEK:
            stem = f"\\{stem}"
        elif len(stem) != 1:
            stem = rf"\mathit{{{stem}}}".replace("_", r"\_")
        return f"{stem}_{{{number}}}" if number else stem

    def group(self, text: str) -> str:
        return rf"\left({text}\right)" if r"\frac" in text and len(text) < self.longest_unbroken else f"({text})"

    def power(self, base: str, exponent: str) -> str:
        return f"{{{base}}}^{{{exponent}}}" if "^" in base and len(base) < 60 else f"{base}^{{{exponent}}}"

    def product(self, factors: Sequence[str]) -> str:
        return " ".join(factors) or "1"

    def fraction(self, above: Sequence[str], below: Sequence[str]) -> str:
        top, bottom = (_bare(self.product(side)) if len(side) == 1 else self.product(side) for side in (above, below))
        if max(len(top), len(bottom)) > self.longest_unbroken:
            return super().fraction(above, below)
        return rf"\frac{{{top}}}{{{bottom}}}"

    def sqrt(self, text: str) -> str:
        return rf"\sqrt{{{text}}}" if len(text) < self.longest_unbroken else f"({text})^{{1/2}}"

    def infinite_sum(self, term: str, index: str, start: int) -> str:
        return rf"\sum_{{{index} \ge {start}}} {term}"

    def finite_product(self, factor: str, index: str, last: str) -> str:
        return self.group(rf"\prod_{{{index}=0}}^{{{last}}} {self.group(factor)}")

    def pochhammer(self, start: str, base: str, length: str) -> str | None:
        return f"({start}; {base})_{{{length}}}"

    def delta(self, index: str, value: int) -> str:
        return rf"\delta_{{{index},{value}}}"


def _bare(text: str) -> str:
    """Without the one pair of brackets around it all."""
    depth = 0
    for position, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if not depth:
            return text[1:-1] if position == len(text) - 1 and position else text
    return text


def latex_text(text: str) -> str:
    named = {
        "\\": "textbackslash",
        "<": "textless",
        ">": "textgreater",
        "|": "textbar",
        "^": "textasciicircum",
        "~": "textasciitilde",
    }
    ascii_only = text.replace("≤", "<=").replace("≥", ">=").replace("≠", "!=").replace("−", "-")
    escaped = {c: rf"\{name}{{}}" for c, name in named.items()} | {c: "\\" + c for c in "&%$#_{}"}
    return "".join(escaped.get(c, c) for c in ascii_only)
