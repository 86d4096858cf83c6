"""Tables that go through the disk."""

import errno
import tempfile
from math import inf

import psutil
import pytest
from reference import published
from watching import saved

from polyzoo import InputError, LimitError, count
from polyzoo.methods.transfer.parallel import local_workers
from polyzoo.planning import choose
from polyzoo.runtime import checkpoint, scratch

ALL = published("all")


@pytest.fixture
def written(monkeypatch):
    """No batch stays in memory, and shards are small. Gives the folder of each write."""
    monkeypatch.setattr(local_workers, "_in_memory", lambda batch: inf)
    monkeypatch.setattr(local_workers, "LEAST_SHARD", 4000)
    folders, write = [], scratch.ScratchFile.written
    monkeypatch.setattr(
        scratch.ScratchFile, "written", lambda self, data: folders.append(self.folder) or write(self, data)
    )
    return folders


@pytest.mark.parametrize(
    ("text", "by", "n"),
    [
        ("all", "area", 22),
        ("polygon", "half-perimeter,area", 14),
        ("partially-directed", "area", 16),
        ("ne-directed & nw-directed", "area", 22),
        ("free", "area", 20),
    ],
)
def test_every_sweep_through_files(text, by, n, tmp_path, request):
    method = None if text == "free" else "transfer"
    expected = count(text, by, n, method=method).terms
    written = request.getfixturevalue("written")
    assert count(text, by, n, method=method, scratch=tmp_path / "new").terms == expected
    assert set(written) == {tmp_path / "new"} and not list((tmp_path / "new").iterdir())
    assert not [file for file in psutil.Process().open_files() if file.path.startswith(str(tmp_path))]


def test_a_full_scratch_disk_loses_no_saved_work(written, tmp_path, monkeypatch):
    opened = tempfile.TemporaryFile

    def until_full(**options):
        if len(written) > 400:
            raise OSError(errno.ENOSPC, "No space left on device")
        return opened(**options)

    monkeypatch.setattr(checkpoint, "SAVE_SECONDS", 0)
    with monkeypatch.context() as patch, pytest.raises(LimitError, match=r"scratch folder.*No space left"):
        patch.setattr(tempfile, "TemporaryFile", until_full)
        count("all", n=20, checkpoint=tmp_path, jobs=1)
    assert any("pile" in file.name for file in saved(tmp_path))
    assert count("all", n=20, checkpoint=tmp_path).sequence() == ALL[:20]
    assert not any("pile" in file.name for file in saved(tmp_path))


def test_too_little_space_is_refused_at_once(monkeypatch):
    monkeypatch.setattr(choose, "free_disk", lambda folder: 2**27)
    with pytest.raises(LimitError, match=r"of `scratch` space, and .* has 128 MiB free. The most that fits is `n=5\d`"):
        count("all", n=64, max_memory="1G")


def test_a_checkpoint_needs_space_too(monkeypatch, tmp_path):
    monkeypatch.setattr(choose, "free_disk", lambda folder: 2**20)
    with pytest.raises(LimitError, match=r"of `scratch` and `checkpoint` space"):
        count("all", n=50, checkpoint=tmp_path, scratch=tmp_path)


def test_a_scratch_folder_that_is_a_file(tmp_path):
    (tmp_path / "file").write_text("kept")
    with pytest.raises(InputError, match="as a scratch folder"):
        count("all", scratch=tmp_path / "file")
