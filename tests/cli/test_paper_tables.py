from stowcore.cli.paper_tables import show_paper_tables
from tests.support.voyages import write_voyage


def stage(step, label="", overweight=0, trim=0.0, moved=1):
    counts = {"stack-weight": overweight} if overweight else {}
    return {"step": step, "label": label, "moved": moved, "violations": counts, "trim": trim, "heel": 0.0}


def call(port, *stages, not_checked=()):
    counts = {"discharged": 1, "loaded": 2, "rehandles": 3, "violations": [], "not_checked": not_checked}
    return {"port": port, "stages": stages, "stability": {"trim_m": 0.25, "heel_deg": -0.001}, **counts}


def tables_in(text):
    blocks = [block.splitlines() for block in text.split("\n\n") if block.strip().startswith("Table")]
    return [[" ".join(line.split()) for line in block if line][2:] for block in blocks]


def test_a_call_that_skips_a_stage_keeps_its_figure(capsys):
    weight = "stack-weight"
    first = call("A", stage("block", overweight=5), stage(weight, "moving", 1), stage(weight, overweight=1))
    second = call("B", stage("block", overweight=9), stage(weight, "exchanging", 4), stage(weight, "moving"))
    show_paper_tables({"calls": [first, second]})
    counts, weights, _, _, heel = tables_in(capsys.readouterr().out)
    assert counts == ["Containers unloaded 1 1", "Containers loaded 2 2", "Rehandles 3 3"]
    assert weights == ["Preplan 5 9", "After exchanging 5 4", "After moving 1 0", "On departure 0 0"]
    assert heel == ["Preplan 0.00 0.00", "On departure 0.00 0.00"]


def test_other_steps_show_where_they_change_the_figure(capsys):
    steps = [stage("look-ahead", trim=9, moved=0), stage("fill", trim=2), stage("idle", trim=2)]
    steps += [stage("tune", "inner", trim=7), stage("tune", trim=1), stage("tune", trim=0.25)]
    show_paper_tables({"calls": [call("A", *steps, not_checked=["visibility"])]})
    _, _, visibility, trim, _ = tables_in(capsys.readouterr().out)
    assert trim == ["Preplan 2.00", "After tune 1.00", "After tune 0.25", "On departure 0.25"]
    assert visibility == ["Preplan -", "On departure -"]


def test_the_paper_ruleset_prints_the_papers_stages(cli, tmp_path):
    voyage = write_voyage(tmp_path, more="")
    tables = tables_in(cli("plan", voyage, "--ruleset", "paper", "--paper-tables", "--out", tmp_path / "out").output)
    assert tables[0][:2] == ["Containers unloaded 0 0 12", "Containers loaded 8 4 0"]
    assert [row.rsplit(" ", 3)[0] for row in tables[1][1:4]] == ["After exchanging", "After moving", "After freeing up"]
