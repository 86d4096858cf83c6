"""A fault in the cache of compiled code only costs time."""

import errno
import runpy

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
