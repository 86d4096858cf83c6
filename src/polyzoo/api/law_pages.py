"""A law as a displayed formula in LaTeX, with the values of its constants."""

import re
from collections.abc import Iterator, Sequence

from polyzoo.api.law_numbers import Constant
from polyzoo.io.blocks import Block, Math

_LETTERS = {"amplitude": "A", "growth": r"\mu", "exponent": r"\theta", "rate": "b", "power": r"\sigma"}
_LONGEST_WITHIN, _LONGEST_BESIDE, _SMALLEST_WRITTEN_OUT = 32, 90, -5


def _in_latex(exact: str) -> str:
    import sympy

    return str(sympy.latex(sympy.sympify(exact)))


def _is_within(constant: Constant) -> bool:
    """Whether its closed form stands in the formula itself."""
    return bool(constant.exact and "CRootOf" not in constant.exact and len(constant.exact) <= _LONGEST_WITHIN)


def _is_sum(exact: str) -> bool:
    return " " in re.sub(r"\(.*\)", "", exact)


def _formula(constants: Sequence[Constant], has_logarithm: bool) -> str:
    exact = {each.name: each.exact or "" for each in constants if _is_within(each)}
    text = {each.name: _in_latex(exact[each.name]) if each.name in exact else _LETTERS[each.name] for each in constants}
    amplitude = rf"\left({text['amplitude']}\right)" if _is_sum(exact.get("amplitude", "")) else text["amplitude"]
    factors = [] if amplitude == "1" else [amplitude]
    if text.get("growth", "1") != "1":
        factors.append(
            f"{text['growth']}^n" if exact.get("growth", "1").isdigit() else rf"\left({text['growth']}\right)^n"
        )
    if "rate" in text:
        factors.append(rf"\exp\left({text['rate']} \, n^{{{exact.get('power', text['power'])}}}\right)")
    if (exponent := exact.get("exponent", text["exponent"])) != "0":
        factors.append("n" if exponent == "1" else f"n^{{{exponent}}}")
    return r" \cdot ".join([*factors, *[r"\log n"] * has_logarithm]) or "1"


def _value(constant: Constant, is_estimate: bool) -> Iterator[Block]:
    name, value, error, exact = constant
    if is_estimate and error:
        digits, power = f"{error:.1e}".split("e")
        bar = f"{error:f}" if int(power) >= _SMALLEST_WRITTEN_OUT else rf"{digits} \cdot 10^{{{int(power)}}}"
        yield Math(rf"{_LETTERS[name]} = {value:f} \pm {bar}")
    elif exact and "CRootOf" not in exact and len(exact) <= _LONGEST_BESIDE:
        yield Math(rf"{_LETTERS[name]} = {_in_latex(exact)} \approx {value:f}")
    else:
        yield Math(rf"{_LETTERS[name]} \approx {value:f}" if error else f"{_LETTERS[name]} = {value:f}")
    if exact and exact.startswith("CRootOf(") and exact.count("(") == 1 and len(exact) <= _LONGEST_BESIDE:
        whole = _in_latex(exact.removeprefix("CRootOf(").split(",")[0])
        yield Math(re.sub(r"\b[xz]\b", lambda _: _LETTERS[name], whole) + " = 0")


def law_blocks(
    left: str, constants: Sequence[Constant], is_estimate: bool, has_logarithm: bool = False
) -> Iterator[Block]:
    """Short closed forms stand in the formula. The other constants are letters, whose values follow."""
    constants = [x._replace(exact=f"{x.value:f}") if not x.error and not x.exact else x for x in constants]
    yield Math(rf"{left} \sim {_formula(constants, has_logarithm)}")
    if named := [each for each in constants if not _is_within(each)]:
        yield "where"
        yield from (block for each in named for block in _value(each, is_estimate))
