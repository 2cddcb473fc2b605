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

const placedCells = remembered((bay) =>
  bay.sections.flatMap(({ end }) =>
    [bay.deck, bay.hold].flatMap((level) =>
      cellsIn(level, end).map((cell) => {
        const y = topOf(bay, level) + CELL * level.tiers.indexOf(cell.tier);
        return { cell, end, x: frame.xOf(end, cell.stack.column - 0.5), y };
      }),
    ),
  ),
);

const DIGIT_WIDTH = 4.2;

const digitsAt = (x, y, number) =>
  [...twoDigits(number)].map((letter, place, all) => ({
    x: x + (place - (all.length - 1) / 2) * DIGIT_WIDTH,
    y,
    letter,
  }));

function rowAndTierDigits({ bay, end }) {
  const left = frame.xOf(end, Math.min(...bay.stacks.map((stack) => stack.column)) - 0.5);
  return [bay.deck, bay.hold].flatMap((level) => {
    const top = topOf(bay, level);
    const rowsAt = level === bay.deck ? top - 2.5 : top + CELL * level.tiers.length + 7.5;
    const rows = [...new Map(level.stacks.map((stack) => [stack.column, stack.row]))];
    return [
      ...rows.flatMap(([column, row]) => digitsAt(frame.xOf(end, column), rowsAt, row)),
      ...level.tiers.flatMap((tier, down) => digitsAt(left - (tier < 100 ? 6 : 8), top + CELL * down + 8.3, tier)),
    ];
  });
}

const rowAndTierNumbers = remembered((bay) => scattered(bay.sections.flatMap(rowAndTierDigits), "numbers"));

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
    coverBars(scene, bay, (column) => frame.xOf(section.end, column), frame.deckFloor + 2.5, 3),
  ]);
  return drawing(frame.width, frame.height, "cells", frames, rowAndTierNumbers(bay).cloneNode(true), cells.elements());
}

function contentUnder(event, scene, bay) {
  const toDrawing = event.currentTarget.querySelector("svg")?.getScreenCTM().inverse();
  if (!toDrawing) return;
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(toDrawing);
  for (const { cell, end, x, y } of placedCells(bay))
    if (at.x >= x && at.x < x + CELL && at.y >= y && at.y < y + CELL) return contentOf(scene, cell, end);
}

const PAUSE_MS = 120;

// The bays in sight are drawn before the page is painted, and the others one by one after it.
function drawInSightFirst(figures, draw) {
  const isInSight = (place) => {
    const { top, bottom } = place.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  };
  const byUrgency = groupBy(figures, isInSight);
  byUrgency.get(true)?.forEach(draw);
  const drawNext = ([place, ...rest]) => {
    if (!place?.isConnected) return;
    draw(place);
    setTimeout(drawNext, 0, rest);
  };
  setTimeout(drawNext, PAUSE_MS, byUrgency.get(false) ?? []);
}

function generalPlan(scene) {
  const focus = focusedSlots(scene);
  const figures = baysWithCells.map((bay) =>
    html("figure", {
      "data-bay": bay.number,
      mousemove: (event) => showTooltip(event, contentUnder(event, scene, bay)),
      mouseleave: showTooltip,
      click: (event) => jump({ view: "bay", bay: bay.index, box: contentUnder(event, scene, bay)?.box?.index ?? -1 }),
    }),
  );
  const draw = (place) => place.append(bayDrawing(scene, baysWithCells[figures.indexOf(place)], focus));
  queueMicrotask(() => drawInSightFirst(figures, draw));
  const style = `--bay-width: ${frame.width}px; --bay-shape: ${frame.width} / ${frame.height}`;
  return [colourKey(scene), markKey(scene), html("div", { class: "general-plan", style }, figures)];
}
