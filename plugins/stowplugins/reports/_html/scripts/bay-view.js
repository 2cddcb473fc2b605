// The view of one bay: the choice of bays, what is being followed, and the bay's sections.

function sectionSummary(scene, { bay, end }) {
  const here = [...bay.deck.cells, ...bay.hold.cells]
    .map((cell) => contentOf(scene, cell, end))
    .filter(({ box, isTail }) => box && !isTail && scene.roleOf(box) !== "through")
    .map(({ box }) => box);
  const lengths = [...groupBy(here, (box) => box.type.length_ft)].sort((a, b) => a[0] - b[0]);
  const counts = lengths.map(([feet, some]) => `${some.length} × ${feet}′`);
  const cargo = here.length
    ? `${counts.join(", ")}, ${figure(sum(here.map((box) => box.tonnes)), 1)} t`
    : end === AFT
      ? "no 20′"
      : "no containers";
  return `${capitalised(scene.phase)}: ${cargo}`;
}

const DETAIL_KEY =
  "Seen from aft. In a cell: load port › discharge port, number, type, tonnes, and length unless 40′. DG dangerous goods, R reefer, MT empty, " +
  "OH over-height in cm, OW over-width, OL over-length, ◢ high cube. Stacks: figure / limit.";

// A violation may span bays, so it is still followed; a container is left behind.
const chooseBay = (bay) => go({ bay, box: -1, violation: state.violation });

function stepBay(by) {
  const next = baysWithCells[baysWithCells.indexOf(bays[state.bay]) + by];
  if (next) chooseBay(next.index);
}

function bayView(scene) {
  const faulty = new Set([...scene.faults].map(bayOfSlot));
  const choices = baysWithCells.map((bay) => ({
    key: bay.index,
    name: html("span", { class: faulty.has(bay) && "has-fault" }, twoDigits(bay.number)),
  }));
  const chooser = html(
    "div",
    { class: "segments", role: "group", "aria-label": "Bay" },
    segments(choices, state.bay, chooseBay),
  );
  const focus = focusedSlots(scene);
  const bay = bays[state.bay];
  const details = bay.sections.map((section) => sectionInDetail(scene, section, focus));
  const width = details[0].getAttribute("width");
  const sections = bay.sections.map((section, index) => {
    // It shrinks to fit the window only as far as it stays legible.
    details[index].style.cssText = `min-width: ${0.8 * width}px; max-width: ${1.3 * width}px`;
    return panel(
      `Bay ${section.name}`,
      sectionSummary(scene, section),
      html("div", { class: "scroll" }, details[index]),
    );
  });
  return [
    html("div", { class: "chooser" }, html("span", null, "Bay"), chooser),
    colourKey(scene, bay),
    noticeOfFocus(),
    html("div", { class: "sections", style: `--section-width: ${width}px` }, sections),
    html("p", { class: "footnote" }, DETAIL_KEY),
  ];
}

function noticeOfFocus() {
  if (followedViolation()) return violationNotice(followedViolation());
  return state.box >= 0 && containerCard(boxes[state.box]);
}
