"""A fault in the cache of compiled code only costs time."""

import errno
import runpy
from pathlib import Path

import pytest
from numba.core import caching

from polyzoo.runtime import compiled

SOURCE = "from polyzoo.runtime.compiled import kernel\n\n@kernel\ndef doubled(n):\n    return 2 * n\n"


@pytest.fixture
def fresh_kernel(tmp_path):
    """Gives the kernel as a new process would find it."""
    (tmp_path / "toy.py").write_text(SOURCE)
    compiled._tell_once.cache_clear()
    return lambda: runpy.run_path(str(tmp_path / "toy.py"), run_name=__name__)["doubled"]


def test_a_kernel_is_kept(fresh_kernel):
    assert fresh_kernel()(2) == 4
    again = fresh_kernel()
    assert again(3) == 6 and again.stats.cache_hits


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_an_empty_file_is_replaced(ending, fresh_kernel, tmp_path, caplog):
    fresh_kernel()(2)
    (damaged,) = tmp_path.rglob(f"*.{ending}")
    damaged.write_bytes(b"")
    assert fresh_kernel()(3) == 6 and "damaged" in caplog.text
    again = fresh_kernel()
    assert again(3) == 6 and again.stats.cache_hits


@pytest.mark.parametrize(
    ("owner", "step"), [(caching.IndexDataCacheFile, "_open_for_write"), (caching._CacheLocator, "ensure_cache_path")]
)
def test_a_full_or_read_only_disk_gives_a_notice(owner, step, fresh_kernel, monkeypatch, caplog):
    def fail(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(owner, step, fail)
    assert fresh_kernel()(4) == 8 and "NUMBA_CACHE_DIR" in caplog.text


def test_a_kernel_is_compiled_from_its_helpers_and_from_no_plan():
    from polyzoo.methods.transfer.engine import lanes, stepping
    from polyzoo.methods.transfer.plans import squares
    from polyzoo.methods.transfer.rules import diagonal, rectangle

    ingredients = set(compiled._ingredients(vars(diagonal), set()))
    is_part = {
        module: Path(module.__file__).read_bytes() in ingredients
        for module in (diagonal, lanes, squares, rectangle, stepping)
    }
    assert [module for module, found in is_part.items() if found] == [diagonal, lanes]
