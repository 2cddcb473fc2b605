import shutil

import pytest

import stowcore
from tests.report.plans import ruleset_in, troubled_voyage


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """The folder of a plan that calls at NLRTM, DEHAM and BEANR."""
    folder = tmp_path_factory.mktemp("plans")
    stowcore.write_plan(stowcore.plan(troubled_voyage(), ruleset_in(folder)), folder / "original")
    return folder / "original"


@pytest.fixture
def copy(original, tmp_path):
    return shutil.copytree(original, tmp_path / "copy")


@pytest.fixture
def edit(copy):
    """Replace text in one file of the copy."""

    def replace(name, old, new):
        text = (copy / name).read_text(encoding="utf-8-sig")
        assert old in text
        (copy / name).write_text(text.replace(old, new), encoding="utf-8")

    return replace
