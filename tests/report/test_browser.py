"""The page, driven as a planner would drive it. `open_report` fails a test on any console message or request."""

import re

import attrs
import pytest

import stowcore
from stowcore import Call, Manifest, Voyage
from tests.report.plans import RULES, box, marked_up_plan, odd_ship, odd_stowage, ruleset_in
from tests.support.ships import box_ship

MM_PER_POINT = 25.4 / 72


def press(page, group, key):
    page.click(f"#{group} [data-key={key}]")


def colour_key(page):
    entries = page.locator("#view .legend.colours li:has(b)").all()
    return {entry.locator("b").inner_text(): int(entry.locator("small").inner_text()) for entry in entries}


def focused(page):
    return sorted(ring.get_attribute("data-at") for ring in page.locator("#view .detail .focus").all())


def cell(page, position):
    return page.locator(f"#view [data-position='{position}'] text").all_text_contents()


def rows(page, within="#view"):
    return [row.locator("th, td").all_inner_texts() for row in page.locator(f"{within} tbody tr").all()]


def text_of_every_view(page):
    """Works every enabled control in every view, and returns all the text that was shown."""
    return page.evaluate("""() => {
        const seen = [], all = (selector) => [...document.querySelectorAll(selector)];
        const click = (element) => element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
        const each = (selector, then) => all(selector).forEach((_, n) => { click(all(selector)[n]); then(); });
        history.pushState = () => {};  // the browser objects to hundreds a second
        const look = () => seen.push(document.querySelector("#view").textContent);
        each("#calls tbody tr", () => each("#tabs button", () => each("#phases button:enabled", () => {
            look();
            each("#view .chooser button", () => { look(); each("#view [data-position]", look); });
        })));
        document.querySelector("#tabs button").click();
        for (const option of all("#colour option")) {
            option.selected = true;
            option.parentElement.dispatchEvent(new Event("change"));
            look();
        }
        return seen.join(" ");
    }""")


def test_the_verdict_comes_first_and_needs_no_script(open_report, troubled):
    page = open_report(troubled, java_script_enabled=False)
    assert page.inner_text(".headline strong") == "Not sound"
    assert "stack-weight (2 inherited), reefer-plugs (1)" in page.inner_text(".notes")
    assert "1 at NLRTM" in page.inner_text(".notes")
    # Discharge, load, rehandles, moves, cranes, crane ratio (bays 2 and 6 have all 6 moves), ashore, TEU.
    assert rows(page, "#calls")[0][1:10] == ["2 faults", "1", "3", "1", "6", "2", "2.00", "1", "10"]


def test_switching_call_and_phase_changes_what_is_drawn(open_report, troubled):
    page = open_report(troubled)
    assert colour_key(page) == {"DEHAM": 2, "BEANR": 4}
    press(page, "phases", "arrival")
    assert colour_key(page) == {"NLRTM": 1, "DEHAM": 1, "BEANR": 2}
    press(page, "phases", "discharge")
    assert colour_key(page) == {"NLRTM": 1, "Stays aboard": 2, "Rehandled": 1}
    assert page.locator("[data-bay='2'] .cover.open").count() == 2  # one cover, in both sections
    assert page.locator("[data-bay='14'] .cover.open").count() == 0
    page.select_option("#call", label="2 DEHAM")
    assert colour_key(page) == {"DEHAM": 2, "Stays aboard": 4}
    press(page, "phases", "load")
    assert colour_key(page) == {"NLRTM": 1, "Stays aboard": 4}
    page.click("#calls tbody tr:nth-child(3)")
    press(page, "phases", "departure")
    assert colour_key(page) == {"NLRTM": 1}
    assert page.locator("#view figure .letters").all_text_contents() == ["R"]
    page.go_back()
    page.go_back()
    page.wait_for_selector("#view[data-call='2']")
    page.reload()
    assert colour_key(page) == {"NLRTM": 1, "Stays aboard": 4}


def test_cargo_is_coloured_four_ways(open_report, troubled):
    page = open_report(troubled)
    page.select_option("#colour", "pol")
    assert colour_key(page) == {"NLRTM": 3, "USNYC": 3}
    page.select_option("#colour", "operator")
    assert colour_key(page) == {"Not given": 4, "ONE": 1, "TWO": 1}
    page.select_option("#colour", "weight")
    assert sorted(colour_key(page).values()) == [1, 1, 1, 1, 2]
    assert colour_key(page)["25 t and over"] == 2


def test_the_general_plan_is_seen_from_aft_and_opens_the_clicked_container(open_report, troubled):
    page = open_report(troubled)
    bay = page.locator("[data-bay='6']")
    numbers = bay.locator(".numbers")
    x = [float(each) for each in numbers.get_attribute("x").split()[:8]]
    assert (numbers.text_content()[:14], x) == ("04020103" + "868482", sorted(x))
    for mark in ("dangerous", "reefer", "hollow", "highCube", "twenty", "forty", "cross", "fault"):
        assert bay.locator(f"path.{mark}").count() == 1, mark
    assert page.locator("[data-bay='14']").locator(".dangerous, .reefer, .hollow, .highCube, .twenty").count() == 0
    bay.locator("path.dangerous").hover(force=True)
    assert "TWYU0000005 · 050182" in page.inner_text("#tooltip")
    bay.locator("path.dangerous").click(force=True)
    assert focused(page) == ["050182"]
    assert cell(page, "050182")[1:6] == ["NLRTM\u203aBEANR", "TWYU0000005", "22G1", "12.0", "DG 8"]


def test_bays_out_of_sight_are_drawn_too(open_report):
    page = open_report(stowcore.check(box_ship(bays=12), Manifest(())), viewport={"width": 400, "height": 600})
    page.wait_for_selector("[data-bay='46'] svg", state="attached")
    assert page.locator("#view figure svg").count() == 12


def test_search_finds_a_container_wherever_it_is(open_report, troubled):
    page = open_report(troubled)
    page.fill("#search", "oogu 000000-9")
    page.keyboard.press("Enter")
    assert page.get_attribute("#view", "data-call") == "2"
    assert focused(page) == ["100282"]
    assert "height +40 cm" in page.inner_text(".notice")
    page.fill("#search", "HVYU")
    assert page.locator("#matches button").count() == 2
    page.fill("#search", "ARRU")  # only ever aboard on arrival
    page.click("#matches button")
    assert (page.inner_text("#phases [aria-pressed=true]"), focused(page)) == ("Arrival", ["020102"])
    page.fill("#search", "BIGU")
    page.keyboard.press("Enter")
    assert "stack-weight" in page.inner_text("#view tr.focus")
    page.fill("#search", "(.*")
    assert page.inner_text("#matches") == "No container has that number."


def test_a_violation_jumps_to_its_call_and_slots(open_report, troubled):
    page = open_report(troubled)
    page.click(".notes dd:first-of-type a")
    assert [row[:3] for row in rows(page, "#view .panel:first-child")] == [
        ["1 NLRTM", "Fault, inherited", "stack-weight"],
        ["1 NLRTM", "Fault", "reefer-plugs"],
        ["2 DEHAM", "Fault, inherited", "stack-weight"],
    ]
    page.click("tr.violation:nth-child(3) .prose")
    assert page.get_attribute("#view", "data-call") == "2"
    assert focused(page) == ["140282", "140284"]
    assert page.locator(".gauge.over text").all_text_contents() == ["65.0", "/ 60.0"]
    ring = page.locator("#view .focus").first.bounding_box()
    assert 0 < ring["y"] < page.viewport_size["height"]
    page.click("#previous-call")
    assert (focused(page), page.locator(".notice").count()) == ([], 0)


def test_a_violation_of_the_whole_ship_leads_to_its_figure(open_report, tmp_path):
    stowage = Manifest(tuple(box(f"B{row}", "A", "B", "42G1", 30, (2, row, 2)) for row in (1, 2)))
    rules = ruleset_in(tmp_path, RULES.replace("min = -5", "min = 0"))
    page = open_report(stowcore.check(box_ship(), stowage, tanks={"FP": 71.75}, ruleset=rules), "#view=violations")
    page.click("tr.violation")
    # (60 t x 21 m + 71.75 t x 35 m) / (100 x MTC of 120.54) = 0.31 m by the bow.
    assert page.locator("#view tr.bad td").all_inner_texts()[:2] == ["Trim, by the stern", "\N{MINUS SIGN}0.31"]
    assert page.inner_text("#calls td.bad:not(.text)") == "\N{MINUS SIGN}0.31"
    assert ["FP", "", "25", "72"] in rows(page)
    for part in (".waterline", ".sight", ".wheelhouse"):
        assert page.locator(f".side {part}").count() == 1
    assert page.locator(".chart .curve").count() == 3


def test_lists_cranes_and_steps(open_report, troubled):
    page = open_report(troubled, "#view=lists")
    assert rows(page) == [
        ["050182", "on deck", "TWYU0000005", "22G1", "12.0", "NLRTM", "BEANR", "ONE", "8", "1830", "II"]
    ]
    page.click("#view [data-key=reefers]")
    assert rows(page)[0][-2:] == ["\N{MINUS SIGN}18.0 °C", "none"]
    press(page, "tabs", "cranes")
    assert rows(page, ".beside > .panel")[0][::2] == ["1", "3"]
    press(page, "tabs", "steps")
    assert rows(page, ".panel:has(h2:text('Containers ashore'))")[0][1:] == ["1", "0", "0"]


def test_a_long_list_is_shown_in_full_on_request_and_on_paper(open_report):
    ship = box_ship(bays=8, rows=8, deck_tiers=7)
    slots = [slot for slot in range(len(ship.slots)) if ship.slots.part[slot] == stowcore.FULL][:450]
    reefers = (box(f"R{n}", "A", "B", "42R1", 4, ship.slots.position(n), reefer_temp_c=0.0) for n in slots)
    page = open_report(stowcore.check(ship, Manifest(tuple(reefers))), "#view=lists&list=reefers")
    assert page.locator("#view tbody tr").count() == 400
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("#sheets tbody tr").count() == 450
    page.click("text=Show all 450")
    assert page.locator("#view tbody tr").count() == 450


@pytest.mark.parametrize(
    ("what", "paper", "size_mm"),
    [("general", "A4", (297, 210)), ("general", "A3", (420, 297)), ("verdict", "A4", (297, 210))],
)
def test_printing_fills_one_sheet_of_the_chosen_paper(open_report, troubled, what, paper, size_mm):
    page = open_report(troubled)
    page.select_option("#print-what", what)
    page.select_option("#paper", paper)
    assert page_sizes(page) == [pytest.approx(size_mm, abs=1)]


def test_bay_plans_print_one_worked_section_a_sheet_with_the_verdict(open_report, troubled):
    page = open_report(troubled, "#phase=discharge&call=2")
    page.select_option("#print-what", "bays")
    page.evaluate("""addEventListener("beforeprint", () => {
        window.heads = [...document.querySelectorAll(".sheet > header")].map((head) => head.textContent) })""")
    # The browser's own print dialog would still be at work when the PDF is asked for.
    page.evaluate("() => { window.print = () => (window.askedToPrint = true) }")
    page.click("#print")
    assert page.evaluate("window.askedToPrint")
    assert len(page_sizes(page)) == 3
    heads = page.evaluate("window.heads")
    assert [re.search(r"Bay (\d+)", head)[1] for head in heads] == ["05", "07", "13"]
    assert all("3 BEANR, discharge" in head and "Not sound" in head for head in heads)


def page_sizes(page):
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
    return [tuple(float(points) * MM_PER_POINT for points in size) for size in boxes]


def test_a_check_of_a_geometry_only_ship_with_odd_bays(open_report):
    page = open_report(stowcore.check(odd_ship(), odd_stowage()), "#call=7&phase=arrival&bay=3&box=99&view=constructor")
    assert "not checked" in page.inner_text(".headline.caution")
    assert page.locator("#phases button:enabled").all_inner_texts() == ["Departure"]
    assert page.locator(".bay-name").all_text_contents() == ["01", "03 (04)", "05", "08"]
    for bay, mark in ((4, "fortyFive"), (8, "overPort"), (8, "overStarboard"), (8, "overLength"), (8, "blocked")):
        assert page.locator(f"[data-bay='{bay}'] path.{mark}").count() == 1
    text = text_of_every_view(page)
    assert all(name in text for name in ("LONU0000001", "FTYU0000002", "LNGU0000003", "AFTU0000004", "TBN000001"))
    assert "Not checked: the vessel has no hydrostatics" in text
    assert not re.search("undefined|NaN|null|false|Infinity", text)


def test_an_empty_ship_and_a_troubled_one_draw_in_every_view(open_report, troubled, tmp_path):
    empty = stowcore.plan(Voyage(attrs.evolve(box_ship(), bridge=None), (Call("A"),)), ruleset_in(tmp_path))
    assert "Nothing is aboard" in text_of_every_view(open_report(empty))
    assert not re.search("undefined|NaN|null|false|Infinity", text_of_every_view(open_report(troubled)))


@pytest.mark.parametrize(
    "markup", ["</script><img src=x onerror=alert(1)>", "\"'><!--<script>{{7*7}}&amp;${1}\u2028é船</title></style><i>"]
)
def test_markup_stays_text(open_report, tmp_path, markup):
    page = open_report(marked_up_plan(markup, tmp_path))
    assert page.text_content("h1") == f"{markup}V"
    assert f"{markup}V" in page.title()
    assert all(f"{markup}{letter}" in page.text_content("#verdict") for letter in "AW")
    text = text_of_every_view(page)
    assert [letter for letter in "ABCEKMNOSTU" if f"{markup}{letter}" not in text] == []
    page.fill("#search", "script>")
    assert page.locator("#matches b").all_text_contents() == [f"{markup}N", f"{markup}M"]
    page.select_option("#print-what", "bays")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert f"{markup}V" in page.text_content("#sheets")
    assert (page.locator("img, i").count(), page.locator("script").count()) == (0, 2)
