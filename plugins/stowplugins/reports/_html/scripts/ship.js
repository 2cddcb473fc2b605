// The ship's cells, arranged into the cross-sections that are drawn.

const plan = JSON.parse(byId("plan").textContent);
const ship = plan.ship;
const [FORE, AFT, FULL] = [0, 1, 2];

const stacks = ship.stacks.row.map((_, index) => ({
  ...Object.fromEntries(Object.entries(ship.stacks).map(([name, column]) => [name, column[index]])),
  index,
  cells: new Map(),
}));

// A cell has up to three slots, by part; -1 where it lacks one.
const cellOfSlot = ship.slots.stack.map((index, slot) => {
  const [stack, tier] = [stacks[index], ship.slots.tier[slot]];
  if (!stack.cells.has(tier))
    stack.cells.set(tier, { stack, tier, slots: [-1, -1, -1], plugs: ship.slots.plugs[slot] });
  const cell = stack.cells.get(tier);
  cell.slots[ship.slots.part[slot]] = slot;
  cell.takes45 ||= ship.slots.takes_45[slot] === 1;
  return cell;
});

const bays = ship.bays.map((bay, index) => {
  const own = stacks.filter((stack) => stack.bay_index === index && stack.cells.size);
  const [hold, deck] = [0, 1].map((onDeck) => {
    const here = own.filter((stack) => stack.on_deck === onDeck);
    const cells = here.flatMap((stack) => [...stack.cells.values()]);
    return {
      stacks: here,
      cells,
      tiers: distinct(cells.map((cell) => cell.tier))
        .sort(byNumber)
        .reverse(),
    };
  });
  const made = { ...bay, index, stacks: own, deck, hold, holdNumber: bay.hold, covers: coversOf(own) };
  return Object.assign(made, { sections: sectionsOf(made) });
});

const baysWithCells = bays.filter((bay) => bay.stacks.length);

// As on any bay plan, a 40' is drawn in the forward of its two 20' bays and crossed out in the after one.
function sectionsOf(bay) {
  const has = (part) => [...bay.deck.cells, ...bay.hold.cells].some((cell) => cell.slots[part] >= 0);
  const own = twoDigits(bay.number);
  if (bay.number % 2) return [{ bay, end: FORE, name: own }];
  const withForties = (name) => (has(FULL) ? `${name} (${own})` : name);
  const [fore, aft] = [twoDigits(bay.number - 1), twoDigits(bay.number + 1)];
  if (!has(AFT)) return [{ bay, end: FORE, name: has(FORE) ? withForties(fore) : own }];
  return [
    { bay, end: FORE, name: has(FORE) ? withForties(fore) : own },
    { bay, end: AFT, name: aft },
  ];
}

// Each cover's extent in columns: that of the hold under it, or else of the stacks on it.
function coversOf(own) {
  const extents = own.flatMap((stack) => {
    const half = stack.hatch === stack.second_hatch ? 0.5 : 0;
    return distinct([stack.hatch, stack.second_hatch]).map((hatch) => ({ hatch, stack, half }));
  });
  const covers = [...groupBy(extents, (extent) => extent.hatch)].map(([hatch, parts]) => ({
    hatch,
    from: Math.min(...parts.map(({ stack, half }) => stack.column - half)),
    to: Math.max(...parts.map(({ stack, half }) => stack.column + half)),
    overHold: parts.some(({ stack }) => !stack.on_deck),
  }));
  covers.sort((a, b) => a.from - b.from);
  covers.slice(1).forEach((cover, before) => {
    if (covers[before].to > cover.from) covers[before].to = cover.from = (covers[before].to + cover.from) / 2;
  });
  return covers;
}

const cellsIn = (level, end) => level.cells.filter((cell) => cell.slots[end] >= 0 || cell.slots[FULL] >= 0);
const bayOfSlot = (slot) => bays[cellOfSlot[slot].stack.bay_index];

function positionOf(slot) {
  const { stack, tier } = cellOfSlot[slot];
  const { number } = bayOfSlot(slot);
  const bay = number % 2 ? number : number + [-1, 1, 0][ship.slots.part[slot]];
  return [bay, stack.row, tier].map(twoDigits).join("");
}
