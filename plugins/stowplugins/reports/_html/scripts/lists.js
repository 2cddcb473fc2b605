// Lists of the cargo that needs attention.

const POSITION_COLUMN = [
  "Position",
  ({ box, slot }) =>
    link(positionOf(slot), () => jump({ view: "bay", bay: bayOfSlot(slot).index, box: box.index }), "code"),
  "text",
];
const LEVEL_COLUMN = ["Stowed", ({ slot }) => (cellOfSlot[slot].stack.on_deck ? "on deck" : "under deck"), "text"];
const BOX_COLUMNS = [
  ["Container", ({ box }) => box.name, "text code"],
  ["Type", ({ box }) => box.type.code, "text"],
  ["Tonnes", ({ box }) => figure(box.tonnes, 1)],
  ["Load port", ({ box }) => box.pol, "text"],
  ["Discharge port", ({ box }) => box.pod, "text"],
  ["Operator", ({ box }) => box.operator, "text"],
];

const knowsPlugs = ship.slots.plugs.some(Boolean);

// In the discharge and load phases a list has only what is worked.
const listed = (scene, isWanted) =>
  aboardIn(scene)
    .filter(({ box }) => isWanted(box) && scene.roleOf(box) !== "through")
    .sort((a, b) => Number(positionOf(a.slot)) - Number(positionOf(b.slot)));

const LISTS = {
  dangerous: {
    name: "Dangerous goods",
    rows: (scene) =>
      listed(scene, (box) => box.special.dangerous).flatMap((row) =>
        row.box.special.dangerous.map((entry, nth) => ({ ...row, entry, nth })),
      ),
    columns: [
      ...[POSITION_COLUMN, LEVEL_COLUMN, ...BOX_COLUMNS].map(([heading, cell, style = ""]) => [
        heading,
        cell,
        `${style} of-box`,
      ]),
      ["Class", ({ entry }) => html("b", null, classOf(entry)), "text"],
      ["UN number", ({ entry }) => entry.un_number, "text"],
      ["Packing group", ({ entry }) => entry.packing_group, "text"],
      ["Flashpoint °C", ({ entry }) => (entry.flashpoint_c === null ? "" : figure(entry.flashpoint_c, 1))],
      [
        "Remarks",
        ({ entry }) => [entry.limited_quantity && "limited quantity", ...entry.extra].filter(Boolean).join("; "),
        "text prose",
      ],
    ],
  },
  reefers: {
    name: "Reefers",
    rows: (scene) => listed(scene, (box) => box.isReefer),
    columns: [
      POSITION_COLUMN,
      LEVEL_COLUMN,
      ...BOX_COLUMNS,
      ["Set to", ({ box }) => html("b", null, temperature(box))],
      [
        "Plugs in the cell",
        ({ slot }) => (knowsPlugs ? cellOfSlot[slot].plugs || html("span", { class: "caution" }, "none") : ""),
      ],
    ],
  },
  gauge: {
    name: "Out of gauge",
    rows: (scene) => listed(scene, (box) => box.special.over_cm),
    columns: [POSITION_COLUMN, LEVEL_COLUMN, ...BOX_COLUMNS, ["Overhang", ({ box }) => overhang(box), "text"]],
  },
  ashore: {
    name: "Left ashore",
    remark: "at all calls",
    rows: () =>
      plan.calls
        .flatMap((call) => call.ashore.map(([index, reason]) => ({ call, box: boxes[index], reason })))
        .sort((a, b) => (b.box.index === state.box) - (a.box.index === state.box)),
    columns: [
      ["Call", ({ call }) => callName(call), "text"],
      ...BOX_COLUMNS,
      ["Reason", ({ reason }) => reason, "text prose"],
    ],
  },
};

function listsView(scene) {
  const choices = Object.entries(LISTS).map(([key, list]) => ({
    key,
    name: [list.name, html("small", null, figure(distinct(list.rows(scene).map((row) => row.box)).length))],
  }));
  const { name, remark, rows, columns } = LISTS[state.list];
  const found = rows(scene);
  const used = columns.filter(([, cell]) => found.some((row) => cell(row) !== ""));
  const body = found.length
    ? table(used, found, ({ box, nth }) => ({ class: box.index === state.box ? "focus" : nth > 0 && "continued" }))
    : nothing("None.");
  return [
    html(
      "div",
      { class: "chooser" },
      html(
        "div",
        { class: "segments" },
        segments(choices, state.list, (list) => go({ list })),
      ),
    ),
    followedViolation() && state.list === "ashore" && violationNotice(followedViolation()),
    panel(name, remark ?? `${scene.phase}, ${callName(scene.call)}`, body),
  ];
}
