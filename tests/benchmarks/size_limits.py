"""How long each oversized input takes to be refused, in a process whose memory is capped. Needs a Unix.

python tests/benchmarks/size_limits.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from tests.files.test_loading import OVERSIZED

CAP_BYTES = 500_000_000
REFUSE = f"""
import resource, sys, time, stowcore
stowcore.Plugins.load()
resource.setrlimit(resource.RLIMIT_DATA, ({CAP_BYTES}, {CAP_BYTES}))
started = time.process_time()
try:
    stowcore.read_vessel(sys.argv[1])
except stowcore.InputError as error:
    print(f"{{time.process_time() - started:5.2f}} s", end="")
    sys.exit("limit" not in str(error))
sys.exit(1)
"""


def main():
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for kind, make in OVERSIZED.items():
            content, path = make(), Path(folder) / "big"
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
            run = subprocess.run([sys.executable, "-c", REFUSE, path], capture_output=True, text=True)
            print(f"{run.stdout:8} {kind}{'  NOT REFUSED' if run.returncode else ''}")
            failures += bool(run.returncode)
    return failures


if __name__ == "__main__":
    sys.exit(main())
