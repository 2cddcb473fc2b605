"""Where the compiled engine is kept. compiler_cache.py tries the same with real compilations."""

from pathlib import Path

import stowcore
from stowcore.cache import cache_folder


def test_the_cache_is_the_users_and_never_in_the_installation(tmp_path, monkeypatch):
    monkeypatch.delenv("STOWCORE_CACHE", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cache_folder([]).parent == tmp_path / "stowcore"
    monkeypatch.setenv("STOWCORE_CACHE", str(tmp_path / "own"))
    assert cache_folder([]).parent == tmp_path / "own"
    assert not list(Path(stowcore.__file__).parent.rglob("*.nbi"))


def test_with_nowhere_to_write_there_is_no_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("STOWCORE_CACHE", str(tmp_path / "file/cache"))
    assert cache_folder([]) is None


def test_a_change_in_any_source_gives_a_new_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("STOWCORE_CACHE", str(tmp_path))
    sources = [tmp_path / "entry.py", tmp_path / "callee.py"]
    for source in sources:
        source.write_text("x = 1")
    before = cache_folder(sources)
    sources[1].write_text("x = 2")
    assert cache_folder(sources) != before
