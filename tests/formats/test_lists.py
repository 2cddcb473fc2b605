import csv
import io

import attrs
import openpyxl
import pytest

from stowcore import Container, DangerousGoods, Manifest, write_document

HEAD = "container,pol,pod,iso_type,weight_kg"
CLEAN = f"{HEAD},reefer_temp_c,bay,row,tier,Kunde\nTSTU0000014,SGSIN,NLRTM,22G1,12500,,1,2,82,Müller\nTSTU0000020,SGSIN,DEHAM,45R1,8250,-18.5,14,0,4,\n"  # noqa: E501
EUROPEAN = (
    "Load list MV Test;;;\nVoyage 12E\n\nCntr No;Load Port;Disch Port;Type;Gross Wt (t);Temp °C;Position;Kunde\n"
    "tstu 000001-4;sgsin;NL RTM;20DV;12,5;;10282;Müller\n;;;;;;;\nTSTU 0000020;SGSIN;DEHAM;40'RH;8,25;-18,5;140004\n"
    "Total;;;2;20,75\n"
)


def one(read, columns, values, **options):
    (box,) = read(f"{HEAD},{columns}\nTSTU0000014,SGSIN,NLRTM,22G1,9000,{values}\n", **options).containers
    return box


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


def test_a_clean_list(read):
    manifest = read(CLEAN)
    assert manifest.containers == (
        Container("TSTU0000014", "SGSIN", "NLRTM", "22G1", 12500, position=(1, 2, 82), extra={"Kunde": "Müller"}),
        Container("TSTU0000020", "SGSIN", "DEHAM", "45R1", 8250, reefer_temp_c=-18.5, position=(14, 0, 4)),
    )
    assert (manifest.warnings, manifest.containers[1].source) == ((), "file, line 3")


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        *(CLEAN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        *(CLEAN.replace("12500", kg) for kg in ('"12,500"', "12 500", "12\xa0500", "12'500", "12500 kg", "1.25E+04")),
        "sep=;\n" + CLEAN.replace(",", ";").replace("12500", "12.500,0").replace("8250", "8.250"),
        CLEAN.replace(HEAD, HEAD.upper()).replace("-18.5", "\u221218.5 °C"),
        CLEAN.replace("weight_kg", "Weight (lbs)").replace("12500", "27557.783").replace("8250", "18188.137"),
        CLEAN.replace("weight_kg", "weight").replace("Kunde\n", "Kunde\n,,,,[kg]\n"),
        CLEAN.replace("iso_type", "Size,Type").replace("22G1", "20,DV").replace("45R1", "40,RH"),
        CLEAN.replace("Müller\n", "Müller\n" + CLEAN.split("\n")[0] + "\nSubtotal NLRTM,,,,12500\n"),
        CLEAN + ",,,,20750\nPrinted by the terminal\n",
        CLEAN.replace("12500", "\uff11\uff12500").replace("SGSIN", "\uff33GSIN\0").replace("-18.5", "(18.5)"),
        "Göteborg\n".encode("cp1252") + "Ærø\n".encode() + CLEAN.encode(),
        EUROPEAN,
        EUROPEAN.encode("cp1252"),
        workbook(
            Cover=[["Load list"], ["POL", "SGSIN"]],
            List=[
                ["MV Test"],
                [],
                [None, "Container #", "POL", "POD", "ISO", "Weight (t)", "Temp", "Cell", "Kunde"],
                [None, "TSTU0000014", "SGSIN", "NLRTM", "22G1", 12.5, None, 10282, "Müller"],
                [None, "TSTU0000020", "SGSIN", "DEHAM", "45R1", 8.25, -18.5, 140004],
                [None, "TOTAL", None, None, None, "=SUM(F4:F5)"],
            ],
        ),
    ],
    ids=lambda content: None if isinstance(content, int) else f"{len(content)}",
)
def test_as_people_save_it(read, content):
    assert read(content).containers == read(CLEAN).containers


def test_a_code_page_is_assumed_aloud_and_can_be_named(read):
    data = CLEAN.replace("Müller", "Жуков").encode("cp1251")
    assert "encoding=" in read(data).warnings[0]
    assert read(data, encoding="cp1251").containers[0].extra == {"Kunde": "Жуков"}


def test_an_ambiguous_weight_names_the_option_that_settles_it(read, refusal):
    text = "container,pol,pod,type,weight\nTSTU0000014,SGSIN,NLRTM,22G1,12.500\n"
    assert "line 2: weight '12.500' may be tonnes or kilograms" in refusal(text)[0]
    assert "weight_unit" in refusal(text)[0]
    assert read(text, weight_unit="t").containers[0].weight_kg == 12500
    assert "12.5 kg" in refusal(text, weight_unit="kg", decimal="point")[0]
    for weight in ("12.5", "12500"):
        manifest = read(text.replace("12.500", weight))
        assert (manifest.containers[0].weight_kg, "weight_unit" in manifest.warnings[0]) == (12500, True)


def test_vgm_comes_before_the_declared_weight(read):
    boxes = read("Container,POL,POD,Type,Gross kg,VGM kg\n,A,B,20DV,9000,9400\n,A,B,20DV,8000,\n").containers
    assert [(box.weight_kg, box.extra) for box in boxes] == [(9400, {"weight_basis": "VGM"}), (8000, {})]


def test_two_sheets_with_lists_need_choosing(read, refusal):
    rows = list(csv.reader(CLEAN.splitlines()))
    data = workbook(Load=rows, Discharge=rows[:2])
    assert "sheet=NAME" in refusal(data)[0]
    assert len(read(data, sheet="discharge").containers) == 1


def test_bookings_have_a_count(read):
    boxes = read("pol,pod,type,weight_kg,Qty\nSGSIN,NLRTM,40HC,9000,3\nSGSIN,NLRTM,45HC,9000,\n").containers
    assert [(box.number, box.iso_type) for box in boxes] == [("", "45G1")] * 3 + [("", "L5G1")]


@pytest.mark.parametrize(
    ("columns", "values", "entries"),
    [
        ("imdg_class,un_number", '3,"1,263"', [("3", "1263", ())]),
        ("imdg_class,un_number", "3,UN 1263", [("3", "1263", ())]),
        ("IMO Class,UN No.", '"2,1",1950', [("2.1", "1950", ())]),
        ("imdg_class,un_number", '"3, 8",1263/1789', [("3", "1263", ()), ("8", "1789", ())]),
        ("imdg_class,un_number", "3 (6.1),1230", [("3", "1230", ("6.1",))]),
        ("imdg_class,un_number", "1.4s,12", [("1.4S", "0012", ())]),
        ("IMDG 1,IMDG 2", "3,5.1", [("3", "", ()), ("5.1", "", ())]),
        ("imdg_class,un_number", ",1263", [("", "1263", ())]),
        ("imdg_class,DG", ",Y", [("", "", ())]),
        ("imdg_class", "explosive", [("explosive", "", ())]),
        ("imdg_class,un_number,DG", "-,n/a,N", []),
    ],
)
def test_dangerous_goods(read, columns, values, entries):
    assert [(g.imdg_class, g.un_number, g.subsidiary) for g in one(read, columns, values).dangerous] == entries


def test_other_units_and_requests(read):
    box = one(read, "Temp (F),Over height (m),F/E,Handling", "-4,0.3,MT,OD")
    assert (box.reefer_temp_c, box.over_height_cm, box.status, box.stow) == (-20, 30, "empty", "deck")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        *(("12500", bad, bad) for bad in ("heavy", "nan", "inf", "1e999", "12.5.0")),
        *(("12500", bad, said) for bad, said in (("-12500", "-12,500"), ("0", "0 kg"), ("12.5", "12.5 kg"))),
        ("12500", "1250000", "1,250,000"),
        ("12500", "", "missing"),
        ("12500", "12,500", "under no heading"),
        ("22G1", "99ZZ", "'99ZZ'"),
        ("22G1", "", "type ''"),
        ("22G1", "45RH", "45R1 or L5R1"),
        (",1,2,82", ",1,,82", "three whole numbers"),
        ("Müller", '"Müller', "quote"),
    ],
)
def test_bad_cells_are_refused_with_line_and_value(refusal, old, new, said):
    assert any(problem.startswith("file, line 2: ") and said in problem for problem in refusal(CLEAN.replace(old, new)))


def test_all_errors_come_at_once(refusal):
    problems = refusal(CLEAN.replace("12500", "x").replace("22G1", "?").replace("8250", "1").replace("-18.5", "cold"))
    assert [problem[:12] for problem in problems] == ["file, line 2"] * 2 + ["file, line 3"] * 2


def test_missing_and_doubled_columns(read, refusal):
    assert "no column 'pod'" in refusal(CLEAN.replace("pod", "port"))[0]
    assert "--option pol=" in refusal(CLEAN.replace("pol", "via"))[0]
    assert read(CLEAN.replace("pol", "via"), pol="HKHKG").containers[0].pol == "HKHKG"
    assert "two columns" in refusal(CLEAN.replace("Kunde", "pod"))[0]


def test_a_list_may_be_empty(read):
    assert read(HEAD).containers == ()


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "'=already", "#REF!"])
def test_text_cannot_become_a_formula(rewritten, tmp_path, text):
    box = Container("TSTU0000014", "SGSIN", "NLRTM", "22R1", 9000, reefer_temp_c=-18, extra={text: text})
    manifest = Manifest((attrs.evolve(box, operator=text, dangerous=(DangerousGoods("3", extra={"x": text}),)),))
    for suffix in (".csv", ".xlsx"):
        assert rewritten(manifest, suffix) == manifest
    write_document(manifest, tmp_path / "out.csv")
    cells = [cell for row in csv.reader((tmp_path / "out.csv").read_text().splitlines()) for cell in row]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@"))] == ["-18"]
    assert {cell.data_type for row in openpyxl.load_workbook(tmp_path / "out.xlsx").active for cell in row} == {
        "s",
        "n",
    }
