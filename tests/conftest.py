from pathlib import Path

import pytest
from click.testing import CliRunner

from stowcore.cli import main


@pytest.fixture(scope="session")
def shared():
    """Public data and independent judges that are kept beside the repository, not in it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the public data and the judges in ../shared")
    return folder


@pytest.fixture
def cli():
    """Run `stowcore` in this process: `cli("check", "--vessel", path)` has `exit_code`, `stdout` and `output`."""
    return lambda *arguments: CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)
