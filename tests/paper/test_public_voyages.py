"""The paper's system on the public data, with the independent judge's word on it."""

import json
import subprocess
import sys

import pytest

import stowcore


def test_the_case_study_meets_the_paper_s_figures(shared, tmp_path):
    path = shared / "data" / "voyages" / "case-study.toml"
    plan = stowcore.plan(stowcore.load_voyage(path), "paper")
    stowcore.write_plan(plan, tmp_path / "plan")
    judge = [sys.executable, shared / "tools" / "judge_voyage.py", path, tmp_path / "plan"]
    *calls, last = subprocess.run(judge, capture_output=True, text=True, check=False).stdout.strip().splitlines()
    judged = json.loads(last)
    assert (judged["containers"], judged["ashore"]) == (5195, 0)
    assert set(judged["faults"]) <= {"shear", "bending"}
    assert judged["rehandles"] == plan.rehandles <= 7
    assert judged["max_heel"] <= 0.27
    assert [" trim=0.00 " in call for call in calls] == [True] * 8
    assert judged["feasible"] == plan.sound
    assert judged["crane_ratio"] == pytest.approx(plan.crane_ratio, abs=0.006)


def test_a_benchmark_instance_is_planned_around_its_fixed_containers(shared):
    folder = shared / "data" / "benchmark"
    voyage = stowcore.assemble_voyage(folder / "vessel_S.txt", [folder / "VSLow1.txt"])
    plan = stowcore.plan(voyage, "paper")
    first = plan.calls[0]
    cargo, slot = first.departure.cargo, first.departure.slot
    given = voyage.given_slot[cargo.voyage_index]
    assert (given >= 0).sum() == 1531
    assert (slot == given)[given >= 0].all()
    assert not first.ashore
