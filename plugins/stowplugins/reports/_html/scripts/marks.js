// The small cells of the general plan and its legend. All shapes of a kind are one path, and all letters one text,
// because a large ship has twenty thousand cells.

const CELL = 12;
const square = (x, y, inset = 0) =>
  `M${x + inset} ${y + inset}h${CELL - 2 * inset}v${CELL - 2 * inset}h${2 * inset - CELL}z`;

// In the order of drawing.
const SHAPES = {
  free: square,
  blocked: (x, y) => `M${x} ${y + 6}l6-6M${x} ${y + 12}l12-12M${x + 6} ${y + 12}l6-6`,
  plug: (x, y) => `M${x + 5} ${y + 5}h2v2h-2z`,
  fill: square,
  tail: square,
  cross: (x, y) => `M${x} ${y}l12 12m0-12l-12 12`,
  hollow: (x, y) => square(x, y, 2),
  forty: square,
  twenty: (x, y) => square(x, y, 0.2),
  highCube: (x, y) => `M${x + 7.8} ${y}h4.2v4.2z`,
  fortyFive: (x, y) => `M${x} ${y + 10.3}h12v1.7h-12z`,
  reefer: (x, y) => `M${x + 0.9} ${y + 6}a5.1 5.1 0 1 0 10.2 0a5.1 5.1 0 1 0-10.2 0z`,
  dangerous: (x, y) => `M${x + 6} ${y - 0.3}l6.3 6.3l-6.3 6.3l-6.3-6.3z`,
  overHeight: (x, y) => `M${x + 1} ${y}l5-4.5l5 4.5z`,
  overPort: (x, y) => `M${x} ${y + 1}l-4.5 5l4.5 5z`,
  overStarboard: (x, y) => `M${x + 12} ${y + 1}l4.5 5l-4.5 5z`,
  overLength: (x, y) => `M${x} ${y + 7}l5 5h-5z`,
  warning: square,
  fault: square,
  focus: (x, y) => square(x, y, -1.5),
};
const OVERHANG_SHAPES = {
  height: "overHeight",
  port: "overPort",
  starboard: "overStarboard",
  fore: "overLength",
  aft: "overLength",
};

// One text whose letters each have a place of their own.
function scattered(letters, className) {
  const all = (key, between) => letters.map((each) => each[key]).join(between);
  return label(all("x", " "), all("y", " "), all("letter", ""), className);
}

class Cells {
  paths = new Map(Object.keys(SHAPES).map((shape) => [shape, new Map()]));
  letters = [];

  add(shape, x, y, colour = "") {
    const byColour = this.paths.get(shape);
    byColour.set(colour, (byColour.get(colour) ?? "") + SHAPES[shape](x, y));
  }

  addBox(x, y, box, group, isTail) {
    this.add(isTail ? "tail" : "fill", x, y, group.colour);
    if (isTail) return this.add("cross", x, y);
    if (group === ROLE_GROUPS.through) return this.add("forty", x, y);
    this.add(box.type.length_ft > 20 ? "forty" : "twenty", x, y);
    const isHollow = box.isEmpty && !group.isDark;
    if (isHollow) this.add("hollow", x, y);
    if (box.isHighCube) this.add("highCube", x, y);
    if (box.type.length_ft > 40) this.add("fortyFive", x, y);
    if (box.isReefer) this.add("reefer", x, y);
    if (box.special.dangerous) this.add("dangerous", x, y);
    for (const side in box.special.over_cm) this.add(OVERHANG_SHAPES[side], x, y);
    const isLight = Boolean(group.isDark) && !box.isReefer && !box.special.dangerous;
    if (group.letter) this.letters.push({ x: x + 6, y: y + 8.7, letter: group.letter, isLight });
  }

  elements() {
    const shapes = [...this.paths].flatMap(([shape, byColour]) =>
      [...byColour].map(([colour, d]) => svg("path", { class: shape, d, fill: colour || null })),
    );
    const byTone = [...groupBy(this.letters, (each) => each.isLight)];
    const texts = byTone.map(([isLight, letters]) => scattered(letters, isLight ? "letters light" : "letters"));
    return [...shapes, ...texts];
  }
}

// Covers lie between deck and hold; one that comes off at this call is drawn hollow.
const coverBars = (scene, bay, xOf, y, height) =>
  bay.covers.map((cover) =>
    rect(xOf(cover.from) + 1, y, Math.max(xOf(cover.to) - xOf(cover.from) - 2, 1), height, {
      class: !cover.overHold ? "deck-line" : scene.openHatches.has(cover.hatch) ? "cover open" : "cover",
    }),
  );
