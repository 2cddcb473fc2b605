// Sheets for A4 and A3 paper, laid out when printing starts. Each repeats the verdict, as it may be read alone.

const PAPER_MM = { A4: [297, 210], A3: [420, 297] };
const [MARGIN_MM, HEAD_AND_KEY_MM] = [9, 27];
const SMALLEST_CELL_MM = 2.2;

function sheet(scene, title, body, key, className = "fixed") {
  const { tone, title: verdict } = plan.headline;
  const head = html(
    "header",
    null,
    html("b", null, ship.name),
    html("b", null, title),
    html("span", null, `${callName(scene.call)}, ${scene.phase}`),
    html("b", { class: `stamp ${tone}` }, `${isPlanned ? "Plan" : "Check"}: ${verdict}`),
  );
  return html(
    "section",
    { class: `sheet ${className}` },
    head,
    html("div", { class: "body" }, body),
    key && html("footer", null, key),
  );
}

// As few sheets as keep the letters legible, and on those the largest scale.
function generalPlanGrid([width, height]) {
  for (let sheets = 1; ; sheets++) {
    const perSheet = Math.ceil(baysWithCells.length / sheets);
    const grids = Array.from({ length: perSheet }, (_, index) => {
      const [across, down] = [index + 1, Math.ceil(perSheet / (index + 1))];
      return { across, down, scale: Math.min(width / across / frame.width, height / down / frame.height) };
    });
    const best = grids.reduce((a, b) => (b.scale > a.scale ? b : a));
    if (best.scale * CELL >= SMALLEST_CELL_MM || perSheet === 1) return best;
  }
}

function generalPlanSheets(scene, room) {
  const { across, down } = generalPlanGrid(room);
  const groups = [
    ...groupBy(baysWithCells, (bay) => Math.floor(baysWithCells.indexOf(bay) / (across * down))).values(),
  ];
  const style = `grid-template: repeat(${down}, minmax(0, 1fr)) / repeat(${across}, minmax(0, 1fr))`;
  return groups.map((some, index) => {
    const grid = html(
      "div",
      { class: "grid", style },
      some.map((bay) => bayDrawing(scene, bay, new Set())),
    );
    const title = groups.length > 1 ? `General plan, sheet ${index + 1} of ${groups.length}` : "General plan";
    return sheet(scene, title, grid, [colourKey(scene), markKey(scene)]);
  });
}

const baySheet = (scene, section) =>
  sheet(
    scene,
    [`Bay ${section.name} `, html("small", null, sectionSummary(scene, section))],
    sectionInDetail(scene, section, new Set()),
    [colourKey(scene, section.bay), html("p", { class: "footnote" }, DETAIL_KEY)],
  );

// No paper is spent on a section that has nothing to read in this phase.
function baySheets(scene, some) {
  const sections = some.flatMap((bay) => bay.sections);
  const worked = sections.filter((section) => holdsCargo(scene, section, (box) => scene.roleOf(box) !== "through"));
  return (worked.length ? worked : sections.slice(0, 1)).map((section) => baySheet(scene, section));
}

function sheetsToPrint(room) {
  const what = byId("print-what").value === "view" ? state.view : byId("print-what").value;
  const scene = what in VIEWS ? sceneFor(what) : sceneFor("bay");
  if (what === "general") return generalPlanSheets(scene, room);
  if (what === "bays" || what === "bay") return baySheets(scene, what === "bay" ? [bays[state.bay]] : baysWithCells);
  if (what !== "verdict") return [sheet(scene, VIEWS[what].name, VIEWS[what].draw(scene), null, "flowing")];
  const copy = byId("verdict").cloneNode(true);
  for (const element of [copy, ...copy.querySelectorAll("[id]")]) element.removeAttribute("id");
  return [sheet(scene, "Verdict", copy, null, "flowing")];
}

const printableMm = () => PAPER_MM[byId("paper").value].map((side) => side - 2 * MARGIN_MM);

function choosePaper() {
  const [width, height] = printableMm();
  byId("paper-size").textContent = `@page { size: ${byId("paper").value} landscape; margin: ${MARGIN_MM}mm }
    #sheets { --sheet-width: ${width}mm; --sheet-height: ${height - 1}mm }`;
}

function layOutSheets() {
  const [width, height] = printableMm();
  printing = true;
  byId("sheets").replaceChildren(...sheetsToPrint([width, height - HEAD_AND_KEY_MM]));
  printing = false;
}

function startPrinting() {
  choosePaper();
  byId("paper").addEventListener("change", choosePaper);
  byId("print").addEventListener("click", () => window.print());
  addEventListener("beforeprint", layOutSheets);
  addEventListener("afterprint", () => byId("sheets").replaceChildren());
}
