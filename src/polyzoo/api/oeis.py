"""A draft of an OEIS entry, in the fields of its form, after its style sheet."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate
from unicodedata import normalize

from polyzoo.algebra.numbers import Exact, decimal
from polyzoo.api.question import Question
from polyzoo.equations.answer import Answer
from polyzoo.errors import InputError
from polyzoo.io import tables
from polyzoo.io.pictures import as_text
from polyzoo.language import in_words
from polyzoo.prose import unmarked

OEIS_TERMS = 40
_LONGEST_DATA, _MOST_DRAWN, _ROWS_SHOWN, _DIGITS = 260, 8, 7, 20
_IN_ASCII = str.maketrans({"−": "-", "→": "->", "↔": "<->", "°": " degrees", "▲": "^", "▼": "v", "≥": ">=", "≤": "<="})
_IN_ASCII |= str.maketrans({"─": "-", "│": "|"})


def _name(question: Question) -> str:
    shapes, by = question.shapes, [in_words.called(each) for each in question.statistics(question.by)]
    members = shapes.lattice.shapes + ("" if question.text == "all" else f' of the class "{question.text}"')
    amount = f"total of {question.total} over the" if question.total else "number of"
    weights = f", weighted by {' and '.join(question.weights)}" if question.weights else ""
    if len(by) == 1:
        return f"{amount[0].upper()}{amount[1:]} {members} with {by[0]} n{weights}."
    return f"Irregular triangle read by rows: T(n,k) is the {amount} {members} with {by[0]} n and {by[1]} k{weights}."


def _law(answer: Answer) -> Iterator[str]:
    # These load NumPy, which a plain count should not wait for.
    from polyzoo.analysis.asymptotics.law import NoProofError
    from polyzoo.analysis.asymptotics.laws import law_of_formula
    from polyzoo.api.growth_laws import described
    from polyzoo.api.law_numbers import working_precision

    if not answer.formula or not answer.polynomial or len(answer.formula.grading.weights) > 1:
        return
    with suppress(NoProofError), working_precision(_DIGITS):
        law = described(law_of_formula(answer, *answer.formula.grading.weights), _DIGITS)
        if law.amplitude is not None and law.period == 1:

            def constant(name: str) -> str:
                exact = law.exact.get(name, "CRootOf")
                return (
                    f"{getattr(law, name):f}..." if "CRootOf" in exact else exact.replace("**", "^").replace("pi", "Pi")
                )

            exponent = law.exact["exponent"] if law.exponent else ""
            power = exponent and (f" * n^{exponent}" if exponent.isdigit() else f" * n^({exponent})")
            yield f"a(n) ~ c * d^n{power}, where d = {constant('growth')} and c = {constant('amplitude')}"


def _with_status(line: str, status: str) -> str:
    return f"{'Conjecture: ' if status == 'conjectured' else ''}{line} ({status})."


def _side_by_side(pictures: Sequence[str]) -> list[str]:
    blocks = [
        picture.replace("██", "#").replace("··", ".").replace("  ", " ").split("\n")
        if "█" in picture
        else picture.split("\n")
        for picture in pictures
    ]
    height = max(map(len, blocks))
    columns = [[line.ljust(max(map(len, block))) for line in [""] * (height - len(block)) + block] for block in blocks]
    return [f"  {'    '.join(parts)}".rstrip() for parts in zip(*columns, strict=True)]


def _example(question: Question, rows: tables.Rows) -> list[str]:
    """The shapes of the largest size that has few, among the first sizes."""
    shapes = question.shapes
    for size, value in reversed(rows[:_ROWS_SHOWN]):
        if (question.total or question.weights or shapes.strip or value <= _MOST_DRAWN) and (
            members := question.members(int(size), _MOST_DRAWN)
        ):
            these = "this shape" if len(members) == 1 else f"these {len(members)} shapes"
            drawn = _side_by_side([as_text(cells, shapes.lattice) for cells in members])
            return [f"a({size}) = {decimal(value)}, from {these}:", *drawn]
    return [f"a({size}) = {decimal(value)} is the first term that is not 0." for size, value in rows[:1]]


def _triangle(rows: tables.Rows, first: int, last: int) -> list[str]:
    least, lines = tables.triangle(rows, first, min(last, first + _ROWS_SHOWN - 1))
    body = (f"  {', '.join(map(decimal, line))};" for line in lines)
    return [f"The triangle begins with the row n = {first}, and each row with k = {least}:", *body, "  ..."]


def _data(terms: Sequence[Exact]) -> list[Exact]:
    lengths = accumulate(len(decimal(term)) + len(", ") for term in terms)
    return [term for term, length in zip(terms, lengths, strict=True) if length <= _LONGEST_DATA] or list(terms[:1])


def draft(
    question: Question,
    rows: tables.Rows,
    sizes: range,
    standing: tuple[str, str | None],
    solved: tuple[Answer, Sequence[str]],
) -> str:
    """`standing` has the status of the counts, and its reason. `solved` has an answer, and its formulas as lines."""
    (status, reason), (answer, formulas), is_triangle = standing, solved, len(question.by) > 1
    terms = [term for _, term in tables.by_rows(rows, len(question.by), sizes.start, sizes.stop - 1)]
    if any(term.denominator != 1 for term in terms):
        raise InputError("An OEIS entry needs whole numbers, so its weights must be whole.")
    data, shapes = _data(terms), question.shapes
    larger = next((place for place, term in enumerate(terms, 1) if term not in (-1, 0, 1)), 1)
    comments = [in_words.of_lattice(shapes.lattice), *in_words.of_class(shapes), *question.definitions()]
    keywords = [
        "sign" if min(terms, default=0) < 0 else "nonn",
        *["tabf"] * is_triangle,
        *["easy"] * bool(answer.polynomial),
    ]
    fields = {
        "NAME": [_name(question)],
        "DATA": [", ".join(map(decimal, data))],
        "OFFSET": [f"{sizes.start},{larger}"],
        "COMMENTS": [" ".join(comments), " ".join(filter(None, [f"The terms are {status}.", reason]))],
        "FORMULA": [_with_status(line, answer.evidence.status) for line in (*formulas, *_law(answer))],
        "EXAMPLE": _triangle(rows, sizes.start, sizes.stop - 1) if is_triangle else _example(question, rows),
        "PROG": [f"(polyzoo) {question.command('count', '-n', sizes.stop - 1, '--format', 'bfile')}"],
        "KEYWORD": [",".join(keywords)],
    }
    text = "\n\n".join("\n".join([name, *lines]) for name, lines in fields.items() if lines)
    return normalize("NFKD", unmarked(text).translate(_IN_ASCII)).encode("ascii", "ignore").decode()
