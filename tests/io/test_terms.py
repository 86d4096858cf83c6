"""Files of terms are read rightly, or refused by their line."""

import json
from contextlib import suppress
from fractions import Fraction
from math import factorial
from random import Random

import pytest

from polyzoo import InputError, LimitError, asymptotics, count, guess, solve
from polyzoo.api.sources import read_terms, rows_read

TERMS = [1, -2, 6, 19, 63, 216]
FORMS = [
    "# A000000\n\n0 1\n1 -2\n2 6\n\n3 19\n4 63 # checked\n5 216\n#END",
    "# a(n) = x & y \\\\\n# | n | a |\n0 1\n1 -2 # a & b \\\\\n2 6\n3 19\n4 63\n5 216",
    "1 + (-2)*t + 6*t^2 + 19*t^3 + (63)*t^4 + 216*t^5 + Order(t^6)",
    "a(n),n\n1,0\n-2,1\n6,2\n19,3\n63,4\n216,5",
    "1, -2, 6, 19, 63, 216, ...",
    "1, -2, 6, 19, 63, 216…",
    "1, -2, 6, 19, 63, 216.",
    "1;−2;6;19;63;216",
    "1\t-2\t6\t19\t63\t216",
    "1 -2 6\n19 63 216",
    "1,-2,6\n19,63,216",
    "1\n-2\n6\n19\n63\n216",
    "1,\n-2,\n6,\n19,\n63,\n216",
    "1, -2,\n6, 19,\n63, 216",
    "Terms for width = 3\n\n0: 1\n1: -2\n2: 6\n3: 19\n4: 63\n5: 216",
    "Terms: 1, -2, 6, 19, 63, 216",
    "a := [1, -2, 6, 19, 63, 2\\\n16];",
    "Out[7]= {1, -2, 6, 19, 63, 216}",
    "? vector(6, n, f(n))\n%1 = [1, -2, 6, 19, 63, 216]~",
    "terms = [\n    1, -2, 6,\n    19, 63, 216,\n]",
    "array([  1,  -2,   6,  19,\n        63, 216], dtype=int64)",
    "[  1  -2   6  19\n  63 216]",
    "c(1, -2, 6, 19, 63, 216)",
    '["1", "-2", "6", "19", "63", "216"]',
    "[1, -2, 6, 19, 63, 216, ...]",
    "[Fraction(2, 2), -2, mpz(6), np.int64(19), 63, 216]",
    "Matrix([[1], [-2], [6], [19], [63], [216]])",
    "{{0, 1}, {1, -2}, {2, 6}, {3, 19}, {4, 63}, {5, 216}}",
    "(0, 1)\n(1, -2)\n(2, 6)\n(3, 19)\n(4, 63)\n(5, 216)",
    '{"0": 1, "1": -2, "2": 6, "3": 19, "4": 63, "5": 216}',
    "a(0) = 1\na(1) = -2\na(2) = 6\na(3) = 19\na(4) = 63\na(5) = 216",
    "a_0 = 1, a_1 = -2, a_2 = 6, a_3 = 19, a_4 = 63, a_{5} = 216, ...",
    'Table 1 of my notes\n\nn,"a(n)"\n0,1\n1,-2\n2,6.0\n3,19\n4,63\n5,"216"\n,\n',
    "sep=;\n;n;a;\n;0;1;\n;1;-2;\n;2;6;\n;3;19;\n;4;63;\n;5;216;",
    "0,1,\n1,-2,\n2,6,\n3,19,\n4,63,\n5,216,",
    "5 216\n4 63\n3 19\n2 6\n1 -2\n0 1",
    "value\n1\n-2\n6\n19\n63\n216",
    "a(n),1,-2,6,19,63,216",
    "n,0,1,2,3,4,5\na(n),1,-2,6,19,63,216",
    "A999999 ,1,-2,6,19,63,216,",
    "%S A999999 1,-2,6,19,63,216",
    "%I A999999 #3\n%S A999999 1,2,6,\n%T A999999 19,63,216\n%V A999999 1,-2,6,\n%W A999999 19,63,216\n%O A999999 0,2",
    '[{"number": 999999, "data": "1,-2,6,19,63,216", "offset": "0,2"}]',
    "1, -2, 6, 19, 63, 216 (list; graph; refs; listen; history; text; internal format)",
    "A999999\tSome 3 things.\n17\n1, -2, 6,\n19, 63, 216\n(list; graph; refs)\nOFFSET\n0,2\nEXAMPLE\n7, 8, 9",
    "1 - 2*x + 6*x^2 + 19*x^3 + 63*x^4 + 216*x^5 + O(x^6)",
    "F(q) = 1 - 2q + 6q^2 +\n  19q^{3} + 63\\,q^4 + 216 q^5 + \\cdots",
    "G.f. = 1 - 2x + 6x² + 19x³ + 63x⁴ + 216x⁵ + ...",
    "216*t**5 + 63*t**4 + 19*t**3 + 6*t**2 - 2*t + 1",
    "Out[2]= 1 - 2 x + 6 x^2 + 19 x^3 + 63 x^4 + 216 x^5 + O[x]^6",
    "series(1-2*x+6*x^2+19*x^3+63*x^4+216*x^5+O(x^6),x,6)",
    "SeriesData[x, 0, {1, -2, 6, 19, 63, 216}, 0, 6, 1]",
    "# Counts\n\nn | a(n)\n--|--:\n0 | 1\n1 | -2\n2 | 6\n3 | 19\n4 | 63\n5 | **216**\n\nSee section 2.",
    "| n | 0 | 1 | 2 | 3 | 4 | 5 |\n|---|---|---|---|---|---|---|\n| a(n) | 1 | -2 | 6 | 19 | 63 | 216 |",
    "\\begin{table}\\caption{Table 3}\n\\begin{tabular}{r|@{}r}\\toprule\n$n$ & $a_n$ \\\\ \\hline\n"
    "0 & 1 \\\\ 1 & $-2$ \\\\\n"
    "2 & 6 \\\\ % checked\n3 & 19 \\\\\n4 & 63 \\\\[2pt]\n5 & 216 \\\\\n\\vdots & \\vdots\n\\end{tabular}\\end{table}",
    "$n$ & 0 & 1 & 2 \\\\\n$a_n$ & 1 & -2 & 6 \\\\ \\hline\n$n$ & 3 & 4 & 5 \\\\\n$a_n$ & 19 & 63 & 216 \\\\",
]


def rows(source, offset=0):
    return list(rows_read(read_terms(source, offset)))


@pytest.mark.parametrize("text", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_terms_as_people_have_them(text, encoding, tmp_path):
    (file := tmp_path / "terms").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert rows(file) == rows(text) == list(enumerate(TERMS))


@pytest.mark.parametrize(
    ("text", "first", "values"),
    [
        ("%S A999999 1,2,5\n%O A999999 3,2", 3, [1, 2, 5]),
        ("1, 2, 5 (list; graph)\nOFFSET\n-1,2", -1, [1, 2, 5]),
        ("4 1\n6 2\n8 7\n10 28", 4, [1, 0, 2, 0, 7, 0, 28]),
        ("x^2 + 7*x^4 + O(x^7)", 2, [1, 0, 7, 0, 0]),
        ("1/x - x/2 + (3*x^2)/4 + 1/8*x^3 + \\frac{1}{3}x^4", -1, [1, 0, "-1/2", "3/4", "1/8", "1/3"]),
        ("SeriesData[q, 0, {1, 0, 2}, 2, 7, 1]", 2, [1, 0, 2, 0, 0]),
        ("7\t429\n8\t1 430\n9\t2 674 440", 7, [429, 1430, 2674440]),
        ("7;429\n8;1.430\n9;2.674.440", 7, [429, 1430, 2674440]),
        ('7,429\n8,"1,430"', 7, [429, 1430]),
        ("7 & 1\\,430 \\\\\n8 & 4{,}862 \\\\", 7, [1430, 4862]),
        ("429\n1 430\n4 862", 9, [429, 1430, 4862]),
        ("1, 1/2, 1/6", 9, [1, "1/2", "1/6"]),
    ],
)
def test_a_form_with_indices_keeps_them_and_a_list_takes_the_offset(text, first, values):
    found = read_terms(text, 9).terms
    assert (found.first, [Fraction(str(value)) for value in found.values]) == (first, list(map(Fraction, values)))


@pytest.mark.parametrize("style", ["text", "csv", "bfile", "json"])
def test_our_own_output(style):
    counts = count("staircase & half-perimeter != 5", "perimeter", 20)
    assert read_terms(counts.format(style), 0).terms == (4, counts.sequence())


def test_the_terms_under_a_formula():
    assert rows(solve("staircase", n=4).format()) == [(1, 1), (2, 2), (3, 4), (4, 9)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 1\n2 2\n4 19\n5 63", "Line 3: the index jumps"),
        ("4 1\n6 2\n10 28\n12 124", "Line 3: the index jumps"),
        ("n,a\n1,1\n2,1.23E+15\n3,5", "Line 3: '1.23E\\+15' is rounded"),
        ("n;a\n1;1\n2;1,23E+15\n3;5", "Line 3: .* is rounded"),
        ("[1, 2,\n 1.5e+20]", "Line 2: .* is rounded"),
        ("18027932215016100000\n71242712815411900000\n281746550485032000000", "rounded to 15 digits"),
        ("1, 2, 6, l9, 63", "Line 1: 'l9'"),
        ("1,1,2,,14,42", "Line 1: a term is missing"),
        (",1,2,5,14,42", "Line 1: a term is missing"),
        ("1\t1\t2\t\t14\t42", "Line 1: a term is missing"),
        ("[1, 1, 2,, 14]", "Line 1: ', 14]' was not expected"),
        ("1, 1, 2, ..., 132, 429", "Line 1: terms are left out"),
        ("1\n1\n2\n...\n132", "Line 4: terms are left out"),
        ("array([1, 1, 2, ..., 132, 429])", "Line 1: terms are left out"),
        ("1 + x + 2*x^2 + ... + 429*x^7", "Line 1: terms are left out"),
        ("[1, 1, 2,\n5, 14", "Line 2: the text ends"),
        ("1 1\n2 2\n3 2,725\n4 19", "Line 3: .* thousands"),
        ("216\n760\n2,725\n9,910", "Line 3: .* thousands"),
        ("216, 760, 2,725, 9,910", "Line 1: '2,725'.* thousands"),
        ("[216, 760, 2,725, 9,910]", "Line 1: '2,725'.* thousands"),
        ("132, 429, 1 430, 4 862", "Line 1: '1 430'.* thousands"),
        ("132 429 1 430 208 012", "Line 1: .* thousands"),
        ("1 430 100\n4 862 100\n16 796 100", "Line 1: .* thousands"),
        ("7 429\n8 1 430\n9 4 862", "Line 2: .* thousands"),
        ("0;1.000\n1;2.000\n2;4.000", "Line 1: '1.000'.* thousands"),
        ("1 + x + 1 430 x^2", "Line 1: '430 x\\^2'"),
        ("A999999 Shapes\n17\n1, 1, 2, 5, 14", "Line 3"),
        ("1, 1, 2, 5, 14, 4\n2, 132, 429", "Line 1: if the list goes on"),
        ("Terms: 1\n1\n2\n5", "Line 1: .* may hold terms"),
        ("The series is 1 + x + 2x^2 +\n5x^3 + 14x^4", "Line 1: .* may hold terms"),
        ("1 + x*y + x^2", "Line 1"),
        ("1 + x^2 + y^3", "both x and y"),
        ("1 + x^2 + 3*x^2", "Line 1: the index jumps"),
        ("1 + x^2 + x^9 + O(x^5)", "past the end"),
        ("SeriesData[x, 0, {1, 2}, 1, 5, 2]", "Line 1"),
        ("area,width,count\n1,1,1\n2,1,1\n2,2,1", "several columns"),
        ("4 1 1\n6 2 3\n8 7 10", "several columns"),
        ("0 1 2 3 4\n1 1 2 5 14", "several columns"),
        ("n,1,2,3\nfixed,1,2,6\nfree,1,1,2", "several columns"),
        ("| n | a | b |\n|-|-|-|\n| 1 | 1 | 1 |\n| 2 | 2 | 1 |", "Line 3: .* several columns"),
        ("| n | a |\n|-|-|\n| 1 | 1 |\n| 2 | |\n| 3 | 6 |", "Line 4"),
        ("1 & 1 \\\\\n2 & 2\n3 & 6 \\\\", "Line 2"),
        ("[[1, 2, 3], [4, 5, 6]]", "Line 1: expected a list"),
        ("1\n1 1\n1 2 1\n1 3 3 1", "Line 2"),
        ("n,a\nNaN,1\n2,2\n3,6", "Line 2: 'NaN'"),
        ("n,a\nl,1\n2,2\n3,6", "Line 2: 'l'"),
        ("1\n2\n#N/A\n19", "Line 3: '#N/A'"),
        ("n,a\n,1\n2,2\n3,6\n4,19", "Line 2: expected an index"),
        ("1 1\n2 2\nTotal 3", "Line 3: 'Total'"),
        ("%S A999999 1,2,\n%U A999999 5,14", "lacks its line %T"),
        ("%S A999998 1,2,5\n%S A999999 1,3,9", "Line 2: a second entry"),
        ("n,count\n1,\n2,\n3,\n4,", "Line 2: the column 'count' is empty"),
        ("n;a(n)\n1\n2\n3\n4", "Line 2: the column 'a.n.' is empty"),
        ("| n | a |\n|-|-|\n| 1 | |\n| 2 | |\n| 3 | |", "Line 3: the last column is empty"),
        ("n\n1\n2\n3\n4", "Line 2: there is only the column 'n'"),
        ("no/such/file", "Cannot read"),
    ],
)
def test_bad_terms_name_the_line(text, words):
    with pytest.raises(InputError, match=words):
        guess(text)


@pytest.mark.parametrize("text", ["1 " * 500_000, "1 + x^999999", "0 1\n300000 1\n600000 1\n900000 1"], ids=len)
def test_too_many_terms(text):
    with pytest.raises(LimitError):
        guess(text)


@pytest.mark.parametrize("form", range(len(FORMS)))
def test_damage_ends_in_no_other_error(form):
    rng, text, refused = Random(form), FORMS[form], 60
    for _ in range(refused):
        place = rng.randrange(len(text))
        with suppress(InputError):
            rows(text[:place] + rng.choice(["", *"\n,;|&[]{}()x^/0%", "..."]) + text[place + rng.choice([0, 1, 9]) :])
            refused -= 1
    assert refused


@pytest.mark.parametrize("command", [["guess"], ["asymptotics", "--terms"]])
def test_commands_show_what_they_read(cli, command):
    table = "".join(f"{2 * n} {3**n}\n" for n in range(2, 22))
    read = json.loads(cli(*command, table, "--format", "json").out)["read"]
    assert read == [[2 * n, str(3**n)] for n in range(2, 22)]
    assert "Read 20 terms, from a(4) = 9 to a(42) = 10460353203. The others" in cli(*command, table).out


def test_a_caveat_stays_with_the_terms():
    counts = count("klarner", n=20)
    for source in counts, counts.format("json"):
        assert counts.reason in guess(source).format()
        assert counts.reason in asymptotics(terms=source).reason


@pytest.mark.parametrize("first", [0, 18])
def test_factorials_are_not_taken_for_rounded(first):
    terms = [factorial(n) for n in range(first, 21)]
    assert [term for _, term in guess("\n".join(map(str, terms))).read] == terms


def test_a_b_file_may_run_from_0_to_100000():
    assert len(rows("".join(f"{n} {n % 7}\n" for n in range(100_001)))) == 100_001


def test_very_long_numbers_reach_sympy():
    large = 10**5000 + 1
    assert guess([large] * 9).to_sympy().subs("t", 0) == large
