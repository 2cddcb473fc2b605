"""Where the compiled engine is kept. compiler_cache.py tries the same with real compilations."""

from pathlib import Path

import stowcore
from stowcore.search.native import cache_folder

find_anew = cache_folder.__wrapped__


def test_the_cache_is_the_users_and_never_in_the_installation(tmp_path, monkeypatch):
    monkeypatch.delenv("STOWCORE_CACHE", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert find_anew().parent == tmp_path / "stowcore"
    monkeypatch.setenv("STOWCORE_CACHE", str(tmp_path / "own"))
    assert find_anew().parent == tmp_path / "own"
    assert not list(Path(stowcore.__file__).parent.rglob("*.nbi"))


def test_with_nowhere_to_write_there_is_no_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("STOWCORE_CACHE", str(tmp_path / "file/cache"))
    assert find_anew() is None
