import pytest

import stowcore
from stowcore.files.loading import read_document


@pytest.fixture
def read():
    """Read text or bytes as whatever it is: `read(content, weight_unit="t")`."""

    def read(content, **options):
        data = content.encode() if isinstance(content, str) else content
        return read_document(stowcore.Source("file", data, options))

    return read


@pytest.fixture
def refusal(read):
    """The problems for which the content is refused."""

    def refusal(content, **options):
        with pytest.raises(stowcore.InputError) as caught:
            read(content, **options)
        return caught.value.problems

    return refusal


@pytest.fixture
def rewritten(tmp_path):
    """Write a document and read it back."""

    def rewritten(document, suffix, **options):
        stowcore.write_document(document, tmp_path / f"out{suffix}", options=options)
        return read_document(stowcore.Source.open(tmp_path / f"out{suffix}"))

    return rewritten
