import csv
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import attrs
import pytest

from stowcore import Ruleset, load_voyage
from stowcore.cli.fleet.task import Task
from stowcore.cli.fleet.variants import variants_of
from tests.support.ships import boxes
from tests.support.voyages import contents_of, summary_of, write_plugin, write_voyage


def overview_of(out):
    with (out / "batch.csv").open(newline="") as file:
        return {row["plan"]: row for row in csv.DictReader(file)}


def test_failures_do_not_stop_the_rest_and_a_rerun_skips_what_is_finished(cli, tmp_path):
    good, bad = write_voyage(tmp_path / "good"), write_voyage(tmp_path / "bad", boxes(1, "A", "NOWHERE"))
    crash = write_voyage(tmp_path / "crash", boxes(1))
    plugin = write_plugin(tmp_path / "own.py", "report", "if plan.calls[0].moves == 1: os.kill(os.getpid(), 9)")
    out = tmp_path / "out"
    options = ["--plugin", plugin, "--out", out, "--jobs", 1]
    assert cli("batch", crash, bad, good, *options).exit_code == 70
    rows = overview_of(out)
    assert [row["exit_code"] for row in rows.values()] == ["70", "2", "0"]
    assert "NOWHERE" in rows["bad-voyage"]["error"] and rows["good-voyage"]["loaded"] == "12"
    assert sorted(path.name for path in out.iterdir()) == ["batch.csv", "good-voyage"]

    cli("plan", good, "--out", tmp_path / "alone")
    assert contents_of(out / "good-voyage/02-B") == contents_of(tmp_path / "alone/02-B")

    written = (out / "good-voyage/summary.json").stat().st_mtime_ns
    write_voyage(tmp_path / "bad", boxes(100))
    again = cli("batch", bad, good, *options)
    assert again.exit_code == 3 and again.output.count("skipped") == 1
    assert (out / "good-voyage/summary.json").stat().st_mtime_ns == written


def test_what_makes_a_plan_out_of_date(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(
        "stowcore.cli.fleet.workers.on_processes", lambda tasks, _: ((n, tasks[n].run()) for n in tasks)
    )
    voyage, out = write_voyage(tmp_path), tmp_path / "out"
    (ruleset := tmp_path / "own.toml").write_text("extends = 'base'")

    def is_skipped(*options):
        result = cli("batch", voyage, "--ruleset", ruleset, "--out", out, *options)
        assert result.exit_code == 0
        return "skipped" in result.output

    assert not is_skipped() and is_skipped() and not is_skipped("--force")
    ruleset.write_text("extends = 'base'\n[rules.heel]\nmax = 0.4")
    assert not is_skipped()
    write_voyage(tmp_path, boxes(2))
    assert not is_skipped()
    (out / "voyage+own/01-A/stowage.csv").unlink()
    assert not is_skipped()
    assert not is_skipped("--time-limit", 0)


def test_every_variant_has_a_name_of_its_own():
    assert list(variants_of([Path("a.toml")] * 2, ["paper", "x/own.toml"], [0])) == ["a+paper+seed-0", "a+own+seed-0"]
    paths = [Path(name) for name in ("x/a.toml", "y/A.toml", "z/x/a.toml", "a b.toml", "a_b.toml")]
    assert len({name.casefold() for name in variants_of(paths, [], [])}) == 5


def test_a_worker_with_other_software_refuses(tmp_path):
    task = Task(Task.pack(load_voyage(write_voyage(tmp_path))), Ruleset.load("base"), 0, None, {}, {})
    assert "summary.json" in task.run()
    assert "does not have our-rules 2.0" in attrs.evolve(task, software={"our-rules": "2.0"}).run().message


def test_a_table_that_is_not_ours_is_not_overwritten(cli, tmp_path):
    (tmp_path / "batch.csv").write_text("mine")
    assert cli("batch", write_voyage(tmp_path), "--out", tmp_path).exit_code == 2
    assert (tmp_path / "batch.csv").read_text() == "mine"


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two worker processes on loopback, in a folder of their own."""
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    (home := tmp_path / "workers").mkdir()
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", protocol="tcp://", dashboard_address="127.0.0.1:0", local_directory=str(home)
    ) as scheduler:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
        command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
        command += ["--nthreads", "1", "--no-nanny", "--local-directory", str(home)]
        workers = [subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            with distributed.Client(scheduler) as client:
                client.wait_for_workers(2, timeout=120)
            yield scheduler.scheduler_address, {worker.pid: worker for worker in workers}
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_finishes_although_a_worker_is_killed_midway(cli, tmp_path, cluster, monkeypatch):
    address, workers = cluster
    monkeypatch.chdir(write_voyage(tmp_path / "client").parent)  # paths from here mean nothing to the workers
    victim = tmp_path / "victim"
    stall_once = f"try: os.symlink(str(os.getpid()), {str(victim)!r})\nexcept FileExistsError: return\ntime.sleep(120)"
    write_plugin(Path("own.py"), "report", stall_once)

    def kill_the_stalled():
        for _ in range(1200):
            if victim.is_symlink():
                return workers[int(os.readlink(victim))].kill()  # noqa: PTH115 - it is a number, not a path
            time.sleep(0.1)

    threading.Thread(target=kill_the_stalled, daemon=True).start()
    seeds = ["--seed", 1, "--seed", 2, "--seed", 3]
    result = cli("batch", "voyage.toml", *seeds, "--plugin", "own.py", "--scheduler", address, "--out", "out")
    assert result.exit_code == 0, result.output
    assert {worker.poll() for worker in workers.values()} == {None, -signal.SIGKILL}
    assert [summary_of(f"out/voyage+seed-{seed}")["seed"] for seed in (1, 2, 3)] == [1, 2, 3]
    assert [row["loaded"] for row in overview_of(Path("out")).values()] == ["12"] * 3
