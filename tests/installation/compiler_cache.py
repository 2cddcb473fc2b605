"""Try the compiler's cache with real compilations, which take too long for the test suite.

python -m tests.installation.compiler_cache
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.voyages import contents_of, write_voyage


def main(scratch):
    voyage, plans = write_voyage(scratch), []

    def compiles(cache, runs=1):
        """Whether each of so many runs at once said that it was compiling. All must end with the same plan."""
        folders = [scratch / f"plan-{len(plans) + number}" for number in range(runs)]
        environment = os.environ | {"STOWCORE_CACHE": str(cache), "PYTHONDONTWRITEBYTECODE": "1"}
        commands = ([sys.executable, "-m", "stowcore", "plan", voyage, "--out", folder] for folder in folders)
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        started = [subprocess.Popen(command, env=environment, **pipes) for command in commands]
        outputs = [run.communicate()[0] for run in started]
        assert not any(run.returncode for run in started), outputs
        plans.extend(contents_of(folder / "02-B")["stowage.csv"] for folder in folders)
        assert len(set(plans)) == 1
        return ["compiling" in output for output in outputs]

    cache = scratch / "cache"
    assert compiles(cache, runs=2) == [True, True]
    written = contents_of(cache)
    assert compiles(cache) == [False] and contents_of(cache) == written
    print("two runs compiled at once, and a third used their cache unchanged", flush=True)
    assert compiles(voyage / "not-a-folder") == [True]
    print("with nowhere to keep a cache, it compiles and plans", flush=True)
    for path in cache.rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:100])
    compiles(cache)
    assert compiles(cache) == [False]
    print("a damaged cache is made anew", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
