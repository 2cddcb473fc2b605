// Ways to colour the cargo. Each group has a letter too, for monochrome printers and colour-blind readers.

const GROUP_COLOURS = [
  ...["#8fbbe3", "#f3c36b", "#9bd0a0", "#eaa3a0", "#bfaee0", "#7fd0cf", "#e9e08a", "#d5ae8c"],
  ...["#efb5d6", "#b7c470", "#8f9fdc", "#f4a979", "#c4e4f2", "#6fb79a", "#cf93bd", "#d6ecb4"],
];
const WEIGHT_BANDS = [
  { below: 5, colour: "#f4f1d2" },
  { below: 10, colour: "#d6e8b5" },
  { below: 15, colour: "#a5d6b8" },
  { below: 20, colour: "#7cc4cb" },
  { below: 25, colour: "#72a8d8" },
  { below: Infinity, colour: "#8f88c9" },
];
const SPARE_LETTERS = "ABCDEFGHJKLMNPQRSTUVWYZ23456789ΓΔΘΛΞΠΣΦΨΩБЖИЭЮЯ";
const ROLE_GROUPS = {
  through: { name: "Stays aboard", letter: "", colour: "#d9dde2" },
  restow: { name: "Rehandled", letter: "#", colour: "#4b5563", isDark: true },
};

// A name gets the first of its own letters that is free. For a UN/LOCODE the place comes before the country.
// X is left out, since a cross stands for a 40'.
function namedGroups(names) {
  const taken = new Set("X");
  const groups = distinct(names).map((name, index) => {
    const own = (/^[A-Z]{2}[A-Z2-9]{3}$/.test(name) ? name.slice(2) + name : name).toUpperCase().match(/[A-Z0-9]/g);
    const letter = name ? ([...(own ?? []), ...SPARE_LETTERS].find((each) => !taken.has(each)) ?? "*") : "?";
    taken.add(letter);
    return [name, { name: name || "Not given", letter, colour: GROUP_COLOURS[index % GROUP_COLOURS.length] }];
  });
  return new Map(groups);
}

const byField = (name, field, groups) => ({
  name,
  groups: [...groups.values()],
  groupOf: (box) => groups.get(box[field]),
});

const portGroups = namedGroups([...plan.rotation, ...plan.cargo.pod.values, ...plan.cargo.pol.values]);

const operatorsByCount = [...groupBy(boxes, (box) => box.operator)].sort((a, b) => b[1].length - a[1].length);

const weightGroups = WEIGHT_BANDS.map((band, index) => {
  const from = WEIGHT_BANDS[index - 1]?.below;
  const name = !from
    ? `under ${band.below} t`
    : isFinite(band.below)
      ? `${from}–${band.below} t`
      : `${from} t and over`;
  return { ...band, name, letter: String(index + 1) };
});

const COLOURINGS = {
  pod: byField("Discharge port", "pod", portGroups),
  pol: byField("Load port", "pol", portGroups),
  weight: {
    name: "Weight",
    groups: weightGroups,
    groupOf: (box) => weightGroups.find((band) => box.tonnes < band.below),
  },
  operator: byField("Operator", "operator", namedGroups(operatorsByCount.map(([name]) => name))),
};

const groupIn = (scene, box) => ROLE_GROUPS[scene.roleOf(box)] ?? COLOURINGS[state.colour].groupOf(box);
