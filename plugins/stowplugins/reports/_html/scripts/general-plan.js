// Every bay in cross-section, seen from aft.

const frame = (() => {
  const most = (valueOf) => Math.max(0, ...bays.map(valueOf));
  const reach = most((bay) => Math.max(0, ...bay.stacks.map((stack) => Math.abs(stack.column)))) + 0.5;
  const [margin, head, coverGap] = [15, 26, 8];
  const deckFloor = head + CELL * most((bay) => bay.deck.tiers.length);
  const holdTop = deckFloor + coverGap;
  const sectionWidth = 2 * reach * CELL + margin;
  return {
    deckFloor,
    holdTop,
    sectionWidth,
    width: sectionWidth * most((bay) => bay.sections.length) + 4,
    height: holdTop + CELL * most((bay) => bay.hold.tiers.length) + 12,
    xOf: (end, column) => end * sectionWidth + margin + (reach + column) * CELL,
  };
})();

const topOf = (bay, level) => (level === bay.deck ? frame.deckFloor - CELL * level.tiers.length : frame.holdTop);

function* placedCells(bay) {
  for (const { end } of bay.sections)
    for (const level of [bay.deck, bay.hold])
      for (const cell of cellsIn(level, end)) {
        const y = topOf(bay, level) + CELL * level.tiers.indexOf(cell.tier);
        yield { cell, end, x: frame.xOf(end, cell.stack.column - 0.5), y };
      }
}

function rowAndTierNumbers({ bay, end }) {
  const left = frame.xOf(end, Math.min(...bay.stacks.map((stack) => stack.column)) - 0.5);
  return [bay.deck, bay.hold].flatMap((level) => {
    const top = topOf(bay, level);
    const rowsAt = level === bay.deck ? top - 2.5 : top + CELL * level.tiers.length + 7.5;
    const rows = distinct(level.stacks.map((stack) => stack.column)).map((column) =>
      label(
        frame.xOf(end, column),
        rowsAt,
        twoDigits(level.stacks.find((stack) => stack.column === column).row),
        "row",
      ),
    );
    return [
      ...rows,
      ...level.tiers.map((tier, down) => label(left - 2, top + CELL * down + 8.3, twoDigits(tier), "tier")),
    ];
  });
}

function bayDrawing(scene, bay, focus) {
  const cells = new Cells();
  for (const { cell, end, x, y } of placedCells(bay)) {
    const { box, isTail, isBlocked, flag, isIn } = contentOf(scene, cell, end);
    if (box) cells.addBox(x, y, box, groupIn(scene, box), isTail);
    else cells.add("free", x, y);
    if (isBlocked) cells.add("blocked", x, y);
    else if (!box && cell.plugs && end === FORE) cells.add("plug", x, y);
    if (flag) cells.add(flag, x, y);
    if (focus.size && isIn(focus)) cells.add("focus", x, y);
  }
  const frames = bay.sections.map((section) => [
    label(frame.xOf(section.end, 0), 11, section.name, "bay-name"),
    rowAndTierNumbers(section),
    coverBars(scene, bay, (column) => frame.xOf(section.end, column), frame.deckFloor + 2.5, 3),
  ]);
  return drawing(frame.width, frame.height, "cells", frames, cells.elements());
}

function contentUnder(event, scene, bay) {
  const toDrawing = event.currentTarget.querySelector("svg").getScreenCTM().inverse();
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(toDrawing);
  for (const { cell, end, x, y } of placedCells(bay))
    if (at.x >= x && at.x < x + CELL && at.y >= y && at.y < y + CELL) return contentOf(scene, cell, end);
}

function generalPlan(scene) {
  const focus = focusedSlots(scene);
  const figures = baysWithCells.map((bay) =>
    html(
      "figure",
      {
        "data-bay": bay.number,
        mousemove: (event) => showTooltip(event, contentUnder(event, scene, bay)),
        mouseleave: showTooltip,
        click: (event) => jump({ view: "bay", bay: bay.index, box: contentUnder(event, scene, bay)?.box?.index ?? -1 }),
      },
      bayDrawing(scene, bay, focus),
    ),
  );
  const style = `--bay-width: ${frame.width}px; --bay-shape: ${frame.width} / ${frame.height}`;
  return [colourKey(scene), markKey(scene), html("div", { class: "general-plan", style }, figures)];
}
