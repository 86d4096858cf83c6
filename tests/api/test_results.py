import csv
from dataclasses import MISSING, fields, is_dataclass

import pytest

import polyzoo


def test_no_result_has_a_status_by_default():
    kinds = [kind for name in polyzoo.__all__ if is_dataclass(kind := getattr(polyzoo, name))]
    statuses = [field for kind in kinds for field in fields(kind) if field.name == "status"]
    assert len(statuses) >= 4
    assert all(field.default in (MISSING, None) for field in statuses)


def test_a_class_with_a_comma_stays_one_field_of_a_csv():
    text = "step(max(top, bottom) <= 1)"
    assert list(csv.reader(polyzoo.Zoo((polyzoo.count(text, n=1),)).format("csv").splitlines()))[1] == [text, "1", "1"]


def test_counts_are_indexed_by_size():
    counts = polyzoo.count("staircase", "perimeter,area", 10)
    assert [counts[n] for n in (0, 4, 7, 8, 10)] == [0, 1, 0, 5, 14]
    assert (counts[8, 3], counts[8, 4], counts[8, 5]) == (4, 1, 0)
    for outside in 11, -1, (8, 4, 1):
        with pytest.raises(IndexError):
            counts[outside]


def test_counts_are_iterated_by_rows():
    assert dict(polyzoo.count("staircase", "perimeter", 8)) == {4: 1, 6: 2, 8: 5}
    assert list(polyzoo.count("area < 0")) == []


def test_a_solution_has_a_sequence():
    assert polyzoo.solve("staircase", n=7).sequence() == [1, 2, 4, 9, 20, 46, 105]
    assert polyzoo.solve("bargraph").sequence() == polyzoo.count("bargraph").sequence()


def test_moments_display_themselves():
    shown = polyzoo.moments("staircase", of="area", by="half-perimeter", n=4)._repr_html_()
    assert "<table" in shown and "16/5" in shown
