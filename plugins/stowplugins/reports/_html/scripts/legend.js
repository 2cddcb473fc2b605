// What the colours, letters and marks mean, with the count of each colour.

function swatch(draw) {
  const cells = new Cells();
  draw(cells, 2, 4);
  return drawing(16, 18, "cells swatch", cells.elements());
}

const PLAIN_BOX = { type: { length_ft: 40 }, special: {} };
const PLAIN_GROUP = { colour: "#c3ccd6", letter: "" };
const sampleBox = (traits, group = PLAIN_GROUP, isTail = false) =>
  swatch((cells, x, y) => cells.addBox(x, y, { ...PLAIN_BOX, ...traits }, group, isTail));
const sampleCell = (shape) => swatch((cells, x, y) => ["free", shape].forEach((each) => cells.add(each, x, y)));
const sampleCover = (className) => drawing(20, 18, "cells swatch", rect(1, 8, 18, 3, { class: className }));
const legendEntry = (sample, ...text) => html("li", null, sample, text);

// Of the whole ship, or of one bay.
function colourKey(scene, bay) {
  const shown = aboardIn(scene).filter(({ slot }) => !bay || bayOfSlot(slot) === bay);
  const counts = groupBy(shown, ({ box }) => groupIn(scene, box));
  const groups = [...COLOURINGS[state.colour].groups, ...Object.values(ROLE_GROUPS)].filter((each) => counts.has(each));
  const entries = groups.map((group) =>
    legendEntry(
      sampleBox({}, group),
      html("b", null, group.name),
      html("small", null, figure(counts.get(group).length)),
    ),
  );
  return html(
    "ul",
    { class: "legend colours" },
    entries.length ? entries : html("li", null, bay ? "The bay is empty." : "Nothing is aboard."),
  );
}

function markKey(scene) {
  const marks = [
    [sampleBox({ type: { length_ft: 20 } }), "20′"],
    [sampleBox({}), "40′"],
    [sampleBox({}, PLAIN_GROUP, true), "after half of a 40′"],
    boxes.some((box) => box.type.length_ft > 40) && [sampleBox({ type: { length_ft: 45 } }), "45′"],
    [sampleBox({ isHighCube: true }), "high cube"],
    [sampleBox({ isEmpty: true }), "empty"],
    [sampleBox({ isReefer: true }), "reefer"],
    [sampleBox({ special: { dangerous: [] } }), "dangerous"],
    [sampleBox({ special: { over_cm: { height: 1 } } }), "out of gauge"],
    [sampleCell("plug"), "free plug"],
    scene.blocked.size && [sampleCell("blocked"), "blocked"],
    scene.faults.size && [sampleCell("fault"), "fault"],
    scene.warnings.size && [sampleCell("warning"), "warning"],
    [sampleCover("cover"), "hatch cover"],
    scene.openHatches.size && [sampleCover("cover open"), "cover lifted"],
  ];
  const entries = marks.filter(Boolean).map((mark) => legendEntry(...mark));
  return html("ul", { class: "legend marks" }, entries, html("li", null, "Seen from aft: port is left."));
}
