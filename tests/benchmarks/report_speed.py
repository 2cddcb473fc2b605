"""Size and speed of the report of a large voyage, in real Chromium.

python -m tests.benchmarks.report_speed [VOYAGE.toml or report.html]
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import stowcore
from stowplugins.reports.html import Html
from tests.support.browser import chromium

ASIA_EUROPE = Path(__file__).resolve().parents[3] / "shared/data/voyages/asia-europe.toml"
MOST_MB, MOST_OPENING_S, MOST_CHANGE_S = 5.0, 2.0, 0.3
# The second frame begins only once the first has been painted.
PAINTED = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now()))))"
CHANGE_CALL = f"""async (call) => {{
    await new Promise((rested) => setTimeout(rested, 700));
    const select = document.getElementById("call"), start = performance.now();
    select.value = call;
    select.dispatchEvent(new Event("change"));
    return await {PAINTED} - start;
}}"""


def write_report(voyage_file, folder):
    plan = stowcore.plan(stowcore.load_voyage(voyage_file), time_limit=20)
    start = time.process_time()
    Html().write(plan, folder)
    print(f"{len(plan.calls)} calls, {len(plan.voyage.cargo):,} containers, {plan.ashore:,} ashore")
    print(f"writing: {time.process_time() - start:.2f} s of CPU")
    return folder / "report.html"


def time_in_browser(report):
    """Seconds for the slowest of three openings, and for each change of call by view."""
    with chromium() as browser:
        openings, changes = [], {}
        for _ in range(3):
            page = browser.new_page(viewport={"width": 1920, "height": 1080})
            page.goto(report.resolve().as_uri())
            openings.append(page.evaluate(PAINTED) / 1000)
        calls = page.locator("#call option").count()
        page.evaluate("document.getElementById('workspace').scrollIntoView()")
        for view in ("general", "bay", "stability", "lists"):
            page.click(f"#tabs [data-key={view}]")
            if view == "bay":
                bays = page.locator("#view .chooser button")
                bays.nth(bays.count() // 2).click()
            page.evaluate(PAINTED)
            changes[view] = [page.evaluate(CHANGE_CALL, (call + 1) % calls) / 1000 for call in range(calls)]
    return max(openings), changes


def main(given=ASIA_EUROPE):
    with tempfile.TemporaryDirectory() as folder:
        report = Path(given) if Path(given).suffix == ".html" else write_report(given, Path(folder))
        megabytes, (opening, changes) = report.stat().st_size / 1e6, time_in_browser(report)
    print(f"size: {megabytes:.2f} MB (at most {MOST_MB:g})")
    print(f"opening: {opening:.2f} s (at most {MOST_OPENING_S:g})")
    for view, seconds in changes.items():
        print(f"change of call, {view}: median {statistics.median(seconds):.3f} s, slowest {max(seconds):.3f} s")
    met = megabytes < MOST_MB and opening < MOST_OPENING_S and max(map(max, changes.values())) < MOST_CHANGE_S
    print("met" if met else f"MISSED; a change of call may take {MOST_CHANGE_S:g} s")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
