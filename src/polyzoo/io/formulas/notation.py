"""How each system spells the parts of a formula. The base class is plain text for people."""

import re
from collections.abc import Sequence

_SHORT_NAME = re.compile(r"[A-Za-z]\d*")
_TERMS_IN_A_BRACKET = 150

LINE_WIDTH, _MARGIN, _MOST_CHARACTERS = 76, 10, 600
_LATEX_TOKEN = re.compile(r"\}\{|[_^]?\{|[_^].|\\[A-Za-z]+|\S")
_SMALLER = 0.75
_WIDTHS = {"+": 2.4, "-": 2.4, "=": 2.6, "(": 0.8, ")": 0.8, r"\left": 0.5, r"\right": 0.5, r"\binom": 3}
_FRACTION = re.compile(r"\\frac\{([^{}]*)\}\{(\d+)\}")
_GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi
psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega""".split()  # noqa: SIM905


class Notation:
    dots = "..."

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

    def finite_sum(self, term: str, index: str, last: str) -> str:
        return f"sum({term}, {index}=0..{last})"

    def sum_over_roots(self, term: str, root: str, polynomial: str) -> str:
        return f"sum({term}, {root}: {polynomial} = 0)"

    def binomial(self, top: str, bottom: str) -> str:
        return f"binomial({top}, {bottom})"

    def congruent(self, index: str, residue: int, period: int) -> str:
        """1 if the index has that residue, and else 0."""
        return f"[{index} % {period} = {residue}]"

    def continued_fraction(self, levels: Sequence[tuple[str, str]], tail: str) -> str:
        """From each level's numerator and the start of its denominator, which goes on with the next level."""
        for above, below in reversed(levels):
            tail = f"{above}/({self.sum_of([below, tail])})"
        return tail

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
        derivative = f"Derivative({self.call(name, s)}, ({s}, {order}))"
        return derivative if argument == s else f"Subs({derivative}, {s}, {argument})"

    def coefficient(self, name: str, power: int, variable: str) -> str:
        return f"({self.derivative(name, power, '0', variable)}/factorial({power}))"

    def infinite_sum(self, term: str, index: str, start: int) -> str:
        return f"Sum({term}, ({index}, {start}, oo))"

    def finite_product(self, factor: str, index: str, last: str) -> str:
        return f"Product({factor}, ({index}, 0, {last}))"

    def finite_sum(self, term: str, index: str, last: str) -> str:
        return f"Sum({term}, ({index}, 0, {last}))"

    def sum_over_roots(self, term: str, root: str, polynomial: str) -> str:
        return f"RootSum({polynomial}, Lambda({root}, {term}))"

    def congruent(self, index: str, residue: int, period: int) -> str:
        return f"KroneckerDelta(Mod({index}, {period}), {residue})"

    def delta(self, index: str, value: int) -> str:
        return f"KroneckerDelta({index}, {value})"


def _braced(text: str) -> str:
    """As a superscript or a subscript."""
    return text if len(text) == 1 else f"{{{text}}}"


def printed_width(formula: str) -> float:
    """Of a formula in LaTeX: roughly, in letters."""
    widths, scales = [0.0], [1.0]  # of each group that is open
    numerators: dict[int, float] = {}  # of the fractions whose second part is to come, by their depth
    for token in _LATEX_TOKEN.findall(formula):
        if token.endswith("{"):
            if token == "}{":
                numerators[len(widths)], widths[-1] = widths[-1], 0
            else:
                widths.append(0)
                scales.append(_SMALLER if token[0] in "^_" else 1)
        elif token == "}" and len(widths) > 1:
            inner = max(numerators.pop(len(widths), 0), widths.pop())
            widths[-1] += inner * scales.pop()
        else:
            widths[-1] += _WIDTHS.get(token, _SMALLER if token[0] in "^_" else 1)
    return widths[0]


class Latex(Notation):
    """TeX breaks lines only outside fractions, roots and tall brackets, so long ones are written flat."""

    dots = r"\cdots"

    def name(self, name: str) -> str:
        stem, number = re.fullmatch(r"(.*?)_?(\d*)", name).groups()  # type: ignore[union-attr]
        if stem in _GREEK:
            stem = f"\\{stem}"
        elif len(stem) != 1:
            stem = rf"\mathit{{{stem}}}".replace("_", r"\_")
        return f"{stem}_{_braced(number)}" if number else stem

    def group(self, text: str) -> str:
        is_tall = any(command in text for command in (r"\frac", r"\binom", r"\sum", r"\prod"))
        return rf"\left({text}\right)" if is_tall and _fits(text) else f"({text})"

    def power(self, base: str, exponent: str) -> str:
        exponent = _FRACTION.sub(_flat, exponent)
        return f"{{{base}}}^{_braced(exponent)}" if re.search(r"(\^|')[^()]*$", base) else f"{base}^{_braced(exponent)}"

    def product(self, factors: Sequence[str]) -> str:
        """Two numbers get a dot between them."""
        later = ((r" \cdot " if factor[0].isdigit() else " ") + factor for factor in factors[1:])
        return factors[0] + "".join(later) if factors else "1"

    def fraction(self, above: Sequence[str], below: Sequence[str]) -> str:
        if binomials := [factor for factor in above if factor.startswith(r"\binom")]:
            return self.product([self.fraction([x for x in above if x not in binomials], below), *binomials])
        top, bottom = (_bare(self.product(side)) if len(side) == 1 else self.product(side) for side in (above, below))
        return rf"\frac{{{top}}}{{{bottom}}}" if _fits(top) and _fits(bottom) else super().fraction(above, below)

    def sqrt(self, text: str) -> str:
        return rf"\sqrt{{{text}}}" if _fits(text) else f"({text})^{{1/2}}"

    def infinite_sum(self, term: str, index: str, start: int) -> str:
        return rf"{'-' * term.startswith('-')}\sum_{{{index} \ge {start}}} {term.removeprefix('-')}"

    def finite_product(self, factor: str, index: str, last: str) -> str:
        return self.group(rf"\prod_{{{index}=0}}^{_braced(last)} {self.group(factor)}")

    def finite_sum(self, term: str, index: str, last: str) -> str:
        return rf"\sum_{{{index}=0}}^{_braced(last)} {self.group(term)}"

    def sum_over_roots(self, term: str, root: str, polynomial: str) -> str:
        return rf"{'-' * term.startswith('-')}\sum_{{{polynomial} = 0}} {term.removeprefix('-')}"

    def binomial(self, top: str, bottom: str) -> str:
        return rf"\binom{{{top}}}{{{bottom}}}"

    def congruent(self, index: str, residue: int, period: int) -> str:
        return rf"[{index} \bmod {period} = {residue}]"

    def continued_fraction(self, levels: Sequence[tuple[str, str]], tail: str) -> str:
        for above, below in reversed(levels):
            sign = "-" if above.startswith("-") else ""
            tail = rf"{sign}\cfrac{{{above.removeprefix('-')}}}{{{self.sum_of([below, tail])}}}"
        return tail

    def pochhammer(self, start: str, base: str, length: str) -> str | None:
        return f"({start}; {base})_{_braced(length)}"


def _fits(text: str) -> bool:
    return len(text) < _MOST_CHARACTERS and printed_width(text) <= LINE_WIDTH - _MARGIN


def _flat(fraction: re.Match[str]) -> str:
    top, bottom = fraction.groups()
    is_sum = re.search(" [-+] ", re.sub(r"\([^()]*\)", "", top))
    return f"({top})/{bottom}" if is_sum else f"{top}/{bottom}"


def _bare(text: str) -> str:
    """Without the one pair of brackets around it all."""
    if text.startswith(r"\left(") and text.endswith(r"\right)"):
        inner = f"({text[6:-7]})"
        return text if _bare(inner) == inner else inner[1:-1]
    depth = 0
    for position, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if not depth:
            return text[1:-1] if position == len(text) - 1 and position else text
    return text
