import errno
import os
import shutil
import signal
import subprocess
import sys
from functools import partial
from math import inf

import pytest
from reference import DATA, published, published_by_area
from watching import saved, wait_for

from polyzoo import InputError, bound, count
from polyzoo.methods.redelmeier import pieces, searches
from polyzoo.methods.transfer.engine import advancing
from polyzoo.runtime import checkpoint

ALL = published("all")
EAGER = "import sys, polyzoo.runtime.checkpoint as c, polyzoo.cli.main as m; c.SAVE_SECONDS = 0; m.main()"


def eager(*arguments):
    """The command, saving after every stage."""
    return subprocess.Popen([sys.executable, "-c", EAGER, *map(str, arguments)], stdout=subprocess.PIPE, text=True)


def test_a_killed_count_goes_on(tmp_path):
    for files in 8, 16, 22:
        with eager("count", "all", "-n", 28, "--checkpoint", tmp_path) as process:
            wait_for(lambda files=files: len(saved(tmp_path)) >= files)
            if files == 8:
                process.send_signal(signal.SIGSTOP)
                with pytest.raises(InputError, match="Another run"):
                    count("all", n=28, checkpoint=tmp_path)
            process.kill()
    assert count("all", n=28, checkpoint=tmp_path).sequence() == ALL[:28]


@pytest.mark.parametrize(
    "job",
    [
        lambda folder: count("polygon", "complete", 15, method="transfer", checkpoint=folder, jobs=1).terms,
        lambda folder: count("polygon", n=14, method="exhaustive", checkpoint=folder, jobs=1).terms,
        lambda folder: count("symmetric(half-turn)", n=22, method="transfer", checkpoint=folder, jobs=1).terms,
        lambda folder: count("all", n=14, lattice="cubic", method="shortcut", checkpoint=folder, jobs=1).terms,
        lambda folder: count("all", n=14, lattice="polystick", method="transfer", checkpoint=folder, jobs=1).terms,
        lambda folder: bound("all", cylinder=9, checkpoint=folder).lower,
    ],
)
def test_a_full_disk_loses_nothing(job, tmp_path, monkeypatch):
    expected, writes = job(None), []

    def fsync(descriptor):
        writes.append(descriptor)
        if len(writes) == 4:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(checkpoint, "SAVE_SECONDS", 0)
    monkeypatch.setattr(pieces, "_PIECES_A_THREAD", 4)
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match="No space left"):
        job(tmp_path)
    assert saved(tmp_path) and not list(tmp_path.glob("*.part"))
    assert job(tmp_path) == expected


def test_finished_work_is_not_done_again(tmp_path, monkeypatch):
    count("all", n=20, checkpoint=tmp_path)
    monkeypatch.setattr(advancing, "step", lambda *arguments: pytest.fail("a step was made again"))
    assert count("ALL", n=20, checkpoint=tmp_path, jobs=1).sequence() == ALL[:20]


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-9], lambda data: b"", lambda data: data.replace(b"0x", b"0x1", 1)]
)
def test_a_damaged_file_is_recomputed(damage, tmp_path, caplog):
    count("all", n=20, checkpoint=tmp_path)
    file = tmp_path / "sweep-9.checkpoint"
    file.write_bytes(damage(file.read_bytes()))
    assert count("all", n=20, checkpoint=tmp_path).sequence() == ALL[:20]
    assert "damaged" in caplog.text


def test_another_request_is_refused(tmp_path):
    count("all", n=20, checkpoint=tmp_path)
    before = [file.read_bytes() for file in saved(tmp_path)]
    for other in lambda: count("all", n=21, checkpoint=tmp_path), lambda: bound("all", strip=3, checkpoint=tmp_path):
        with pytest.raises(InputError, match="another request"):
            other()
    assert [file.read_bytes() for file in saved(tmp_path)] == before


@pytest.mark.parametrize("version", [1, 2])
def test_a_checkpoint_of_a_plain_sweep_still_goes_on(version, from_blocks, tmp_path, caplog):
    """These files stop in the middle of sweeps, so they also pin the encoding of the states."""
    for name, n, expected in ("all", 18, ALL), ("polygon", 14, published("polygon")):
        folder = shutil.copytree(DATA / f"checkpoint-{version}" / name, tmp_path / name)
        assert count(name, n=n, method="transfer", checkpoint=folder).sequence() == expected[:n]
        assert all(file.name.startswith("sweep-") for file in saved(folder))
    assert "done again" not in caplog.text


@pytest.mark.parametrize(
    ("name", "text", "lattice", "n"),
    [
        ("along", "all", "square", 16),
        ("across", "all", "square", 16),
        ("along-triangles", "all", "honeycomb", 18),
        ("across-polygons", "polygon", "square", 14),
    ],
)
def test_a_checkpoint_of_long_shapes_goes_on_with_its_own_split(name, text, lattice, n, tmp_path, caplog):
    """At these sizes another plan would be chosen. The files stop within a sweep, across with rounds that wait."""
    folder = shutil.copytree(DATA / "checkpoint-3" / name, tmp_path / name)
    counts = count(text, n=n, lattice=lattice, method="transfer", checkpoint=folder)
    assert counts.sequence() == published_by_area(text, lattice)[:n] and "done again" not in caplog.text
    assert len([*folder.glob("along*")]) == 1 and not [*folder.glob("sweep*")] and not [*folder.glob("*pile*")]


@pytest.mark.parametrize(
    ("name", "asked"),
    [("sites", ("all", "full-site-perimeter", 16)), ("pictures", ("avoids(#./.#)", "area,leaves", 11))],
)
def test_a_checkpoint_with_a_register_goes_on(name, asked, tmp_path, caplog):
    folder = shutil.copytree(DATA / "checkpoint-3" / name, tmp_path / name)
    assert count(*asked, method="transfer", checkpoint=folder).terms == count(*asked, method="transfer").terms
    assert "done again" not in caplog.text and not [*folder.glob("*pile*")]


@pytest.mark.parametrize(
    ("name", "asked", "lattice", "method"),
    [
        ("shortcut", ("all", "area", 13), "cubic", "shortcut"),
        ("patches", ("tree", "area,leaves", 9), "cubic", "exhaustive"),
        ("periodic", ("all", "area", 12), "polystick", "transfer"),
    ],
)
def test_a_checkpoint_on_any_lattice_goes_on(name, asked, lattice, method, tmp_path, caplog):
    folder, job = (
        shutil.copytree(DATA / "checkpoint-3" / name, tmp_path / name),
        partial(count, *asked, lattice=lattice),
    )
    assert job(method=method, checkpoint=folder).terms == job(method=method).terms
    assert "done again" not in caplog.text


def test_a_lost_batch_is_recomputed(tmp_path, caplog):
    folder = shutil.copytree(DATA / "checkpoint-2" / "all", tmp_path / "all")
    min(folder.glob("*pile*")).unlink()
    assert count("all", n=18, method="transfer", checkpoint=folder).sequence() == ALL[:18]
    assert "missing" in caplog.text


SEARCHES = {
    "rows": ("polygon", 14, "square"),
    "graph": ("tree", 11, "triangular"),
    "symmetric": ("symmetric(half-turn) & polygon", 21, "square"),
}


def interrupted(job, folder, monkeypatch):
    """Runs it until its first save."""
    save = checkpoint.Checkpoint.save

    def save_and_stop(*arguments):
        save(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(checkpoint, "SAVE_SECONDS", 0)
        patch.setattr(checkpoint.Checkpoint, "save", save_and_stop)
        job(folder)


def search(kernel, folder=None):
    text, n, lattice = SEARCHES[kernel]
    return count(text, n=n, lattice=lattice, method="exhaustive", checkpoint=folder, jobs=1).terms


@pytest.mark.parametrize("kernel", SEARCHES)
def test_a_search_goes_on_with_the_split_that_it_saved(kernel, tmp_path, monkeypatch, caplog):
    expected = search(kernel)
    interrupted(partial(search, kernel), tmp_path, monkeypatch)
    monkeypatch.setattr(searches, "_PIECES", ((inf, 37),))
    monkeypatch.setattr(searches, "_SPLIT_AREA", 6)
    monkeypatch.setattr(searches, "_SUBTREES_A_PIECE", 2)
    assert search(kernel, tmp_path) == expected and "done again" not in caplog.text


def test_the_checkpoint_of_another_search_is_not_used(tmp_path, monkeypatch, caplog):
    interrupted(partial(search, "rows"), tmp_path, monkeypatch)
    monkeypatch.setattr(searches.InRows, "kernel", "another")
    assert search("rows", tmp_path) == search("rows") and "done again" in caplog.text


@pytest.mark.parametrize("kernel", SEARCHES)
def test_a_search_that_stored_no_split_still_goes_on(kernel, tmp_path, caplog):
    """Version 0.2.0 wrote these files, part of the way through. They pin the split that it chose."""
    folder = shutil.copytree(DATA / "checkpoint-2" / f"search-{kernel}", tmp_path / kernel)
    assert search(kernel, folder) == search(kernel) and "done again" not in caplog.text
