// The ship from starboard, with her waterline, bridge and line of sight. The charts under it share its scale.

const lengthwise = (() => {
  const { lpp, loa, bow_x } = ship.hull;
  const bow = Math.max(bow_x ?? (lpp ?? 0) / 2, bays[0].x + 14);
  const stern = Math.min(bow_x !== null && loa ? bow_x - loa : lpp ? -lpp / 2 : Infinity, bays.at(-1).x - 10);
  const [width, left, right] = [1100, 64, 46];
  const scale = (width - left - right) / (bow - stern);
  return { bow, stern, width, left, scale, right: width - 8, xOf: (x) => left + (x - stern) * scale };
})();

const STANDARD_HEIGHT_M = 2.591;
const topOfStack = (stack) => stack.base_z + (stack.max_height ?? stack.cells.size * STANDARD_HEIGHT_M);
const lowest = (values, otherwise) => (values.length ? values.reduce((a, b) => Math.min(a, b)) : otherwise);
const highest = (values, otherwise) => (values.length ? values.reduce((a, b) => Math.max(a, b)) : otherwise);

const bayNumbersAlong = (y) =>
  baysWithCells.map((bay) => label(lengthwise.xOf(bay.x), y, twoDigits(bay.number), "axis middle"));

// The vessel file has no lines plan, so the hull's outline is only a sign for one.
function hullOutline(at, keel, deck) {
  const { bow, stern } = lengthwise;
  const [length, depth] = [bow - stern, deck - keel];
  const point = (x, share) => at(x, keel + share * depth).join(" ");
  const d = `M${point(stern, 1)}L${point(bow - 0.03 * length, 1)}L${point(bow - 0.025 * length, 1.1)}L${point(bow, 1.13)}
    Q${point(bow - 0.02 * length, 0.6)} ${point(bow - 0.018 * length, 0.35)}Q${point(bow + 0.004 * length, 0.05)} ${point(bow - 0.03 * length, 0)}
    L${point(stern + 0.05 * length, 0)}Q${point(stern + 0.04 * length, 0.45)} ${point(stern, 0.55)}Z`;
  return svg("path", { class: "hull", d });
}

function waterAndSight(afloat, at) {
  const { bow, stern, scale } = lengthwise;
  const waterAt = (x) =>
    (afloat.draft_fore + afloat.draft_aft) / 2 + ((afloat.draft_fore - afloat.draft_aft) * x) / ship.hull.lpp;
  const [from, to] = [stern - 56 / scale, bow + 38 / scale];
  const water = [at(from, waterAt(from)), at(to, waterAt(to))];
  const bottom = at(0, 0)[1] + 5;
  const parts = [
    svg("polygon", { class: "sea", points: [...water, [water[1][0], bottom], [water[0][0], bottom]].join(" ") }),
    polyline(water, "waterline"),
    label(water[0][0] + 2, water[0][1] - 4, `${figure(afloat.draft_aft, 2)} m`, "water"),
    label(water[1][0], water[1][1] - 4, `${figure(afloat.draft_fore, 2)} m`, "water end"),
  ];
  const sea = afloat.sea_in_view;
  if (!sea) return parts;
  const { x, eye_z } = ship.bridge;
  const end = at(to, eye_z + ((sea.z - eye_z) * (to - x)) / (sea.x - x));
  const words = `line of sight, to the sea ${figure(sea.x - ship.hull.bow_x)} m ahead`;
  return [
    ...parts,
    polyline([at(x, eye_z), end], "sight"),
    label(end[0], at(x, eye_z)[1] + 4, words, "sight-words end"),
  ];
}

function sideView(scene) {
  const { call } = scene;
  const { scale, xOf, width } = lengthwise;
  const [onDeck, below] = [1, 0].map((flag) => stacks.filter((stack) => stack.on_deck === flag));
  const keel = Math.min(
    0,
    lowest(
      stacks.map((stack) => stack.base_z),
      0,
    ),
  );
  const deck = lowest(
    onDeck.map((stack) => stack.base_z),
    highest(below.map(topOfStack), 10),
  );
  const profile = call.profile.boxes.map((index, place) => {
    const [box, x, floor] = [boxes[index], call.profile.x[place], call.profile.floor_z[place]];
    return { box, x, floor, slot: call.profile.slots[place], roof: floor + box.type.height_m };
  });
  const overHeight = (box) => (box.special.over_cm?.height ?? 0) / 100;
  const top =
    3 +
    highest([
      ...stacks.map(topOfStack),
      ...profile.map((each) => each.roof + overHeight(each.box)),
      ship.bridge?.eye_z ?? 0,
    ]);
  const at = (x, z) => [xOf(x), 6 + (top - z) * scale];
  const block = (x, length, floor, roof, attributes) =>
    rect(...at(x - length / 2, roof), length * scale, (roof - floor) * scale, attributes);

  const room = baysWithCells.flatMap((bay) =>
    [bay.deck, bay.hold]
      .filter((level) => level.stacks.length)
      .map(({ stacks: own }) => {
        const floor = lowest(own.map((stack) => stack.base_z));
        return block(bay.x, bay.number % 2 ? 6.1 : 12.2, floor, highest(own.map(topOfStack)), { class: "room" });
      }),
  );
  const cargo = profile.map(({ box, x, floor, roof, slot }) => [
    block(x, box.type.length_m, floor, roof, {
      class: scene.faults.has(slot) ? "box faulty" : "box",
      fill: groupIn(scene, box).colour,
      click: () => jumpToBox(box),
      mousemove: (event) => showTooltip(event, { box, slot }),
      mouseleave: showTooltip,
    }),
    label(...at(x, floor + 0.2 * box.type.height_m), groupIn(scene, box).letter, "box-letter"),
    overHeight(box) > 0 && block(x, box.type.length_m * 0.7, roof, roof + overHeight(box), { class: "overHeight" }),
  ]);
  const eye = ship.bridge && (ship.bridge.eye_z ?? top - 4);
  const bridge = eye > deck && [
    block(ship.bridge.x, 7, deck - 1, eye - 1.5, { class: "hull" }),
    block(ship.bridge.x, 9, eye - 1.5, eye + 1.5, { class: "wheelhouse" }),
  ];
  const bottom = at(0, keel)[1];
  const afloat = call.afloat && waterAndSight(call.afloat, at);
  const side = drawing(
    width,
    bottom + 22,
    "chart side",
    hullOutline(at, keel, deck - 1),
    room,
    bridge,
    cargo,
    afloat,
    bayNumbersAlong(bottom + 18),
  );
  side.style.setProperty("--letter", `${Math.min(2.2 * scale, 10)}px`);
  return side;
}
