// The moves in each bay, and their split between the cranes.

const KINDS_OF_MOVE = [
  { key: "discharges", name: "Discharge", colour: "#e0b36a" },
  { key: "loads", name: "Load", colour: "#6f9fcb" },
  { key: "restows", name: "Rehandle, two moves each", colour: "#4b5563" },
];

const movesIn = (work, bay) => sum(KINDS_OF_MOVE.map(({ key }) => work[key][bay.index]));
const bayRange = (some) => distinct([some[0], some.at(-1)].map((bay) => twoDigits(bay.number))).join("–");

function craneChart(work) {
  const { width, left, right, scale, xOf } = lengthwise;
  const marks = ticks(0, Math.max(5, ...bays.map((bay) => movesIn(work, bay))), 5);
  const [top, bottom, lane] = [16, 210, 19];
  const heightOf = (moves) => (moves / marks.at(-1)) * (bottom - top);
  const widthOf = (bay) => (bay.number % 2 ? 5.8 : 11.6) * scale;
  const inBay = (bay, y, height, attributes) =>
    rect(xOf(bay.x) - widthOf(bay) / 2, y, widthOf(bay), height, attributes);
  const grid = marks.map((mark) => {
    const y = bottom - heightOf(mark);
    return [line(left, y, right, y, mark ? "grid" : "zero"), label(left - 5, y + 3, figure(mark), "axis end")];
  });
  const bars = bays
    .filter((bay) => movesIn(work, bay))
    .map((bay) => {
      let y = bottom;
      const parts = KINDS_OF_MOVE.map(({ key, name, colour }) => {
        const height = heightOf(work[key][bay.index]);
        y -= height;
        return fill(inBay(bay, y, height, { fill: colour }), null, [
          svg("title", null, `${name}: ${work[key][bay.index]}`),
        ]);
      });
      return [
        parts,
        label(
          xOf(bay.x),
          y - 4,
          figure(movesIn(work, bay)),
          work.busiest.includes(bay.index) ? "middle strong" : "middle",
        ),
      ];
    });
  const lanes = work.split.map((shares, crane) => {
    const y = bottom + 26 + crane * lane;
    const worked = bays
      .filter((bay) => shares[bay.index])
      .map((bay) => [
        inBay(bay, y + 2, lane - 4, { class: "crane" }),
        label(xOf(bay.x), y + 13, figure(shares[bay.index]), "middle"),
      ]);
    return [line(left, y, right, y, "grid"), label(left - 5, y + 13, `Crane ${crane + 1}`, "axis end"), worked];
  });
  return drawing(
    width,
    bottom + 30 + lanes.length * lane,
    "chart",
    grid,
    bars,
    label(left - 5, bottom + 16, "Bay", "axis end"),
    bayNumbersAlong(bottom + 16),
    lanes,
  );
}

function cargoTable(indices, portField, heading) {
  const worked = indices.map((index) => boxes[index]);
  const byPort = groupBy(worked, (box) => box[portField]);
  const rows = [...portGroups.keys()].filter((port) => byPort.has(port)).map((port) => [port || "?", byPort.get(port)]);
  const count = (name, isCounted) => [name, ([, some]) => figure(some.filter(isCounted).length)];
  const lengths = distinct(boxes.map((box) => box.type.length_ft)).sort(byNumber);
  const columns = [
    [heading, ([port]) => port, "text"],
    ...lengths.map((feet) => count(`${feet}′`, (box) => box.type.length_ft === feet)),
    count("Empty", (box) => box.isEmpty),
    count("Reefer", (box) => box.isReefer),
    count("Dangerous", (box) => box.special.dangerous),
    count("Out of gauge", (box) => box.special.over_cm),
    count("Containers", () => true),
    ["Tonnes", ([, some]) => figure(sum(some.map((box) => box.tonnes)))],
  ];
  return (
    worked.length > 0 &&
    table(columns, [...rows, ["All", worked]], ([, some]) => ({ class: some === worked && "total" }))
  );
}

function cranesView({ call }) {
  const work = call.cranes;
  if (!isPlanned) return nothing("A check sees only the departure, so the moves of the call are not known.");
  if (!work.even_share) return nothing("Nothing is loaded or discharged at this call.");
  const key = KINDS_OF_MOVE.map(({ name, colour }) => legendEntry(sampleBox({}, { colour }), name));
  const cranes = work.split.map((shares, index) => ({
    index,
    shares,
    worked: bays.filter((bay) => shares[bay.index]),
  }));
  const columns = [
    ["Crane", (crane) => crane.index + 1, "text"],
    ["Bays", (crane) => (crane.worked.length ? bayRange(crane.worked) : "–"), "text"],
    ["Moves", (crane) => figure(sum(crane.shares))],
  ];
  const busiest = work.busiest.map((index) => bays[index]);
  const figures = [
    ["Even share of a crane", figure(work.even_share, 1)],
    [`Busiest neighbouring bays, ${bayRange(busiest)}`, figure(sum(busiest.map((bay) => movesIn(work, bay))))],
    ["Crane ratio", figure(work.ratio, 2)],
  ];
  const note =
    "The split gives each crane an even share, from the bow. Two cranes cannot work neighbouring bays at once, so the call " +
    "lasts as long as the even share or the busiest neighbouring bays, whichever is more. The ratio is that over the even share.";
  return html(
    "div",
    { class: "beside" },
    html(
      "div",
      null,
      panel("Moves per bay", "bow to the right", craneChart(work), html("ul", { class: "legend" }, key)),
      panel(
        "Cargo worked",
        "",
        cargoTable(call.discharged, "pol", "Discharged, from"),
        cargoTable(call.loaded, "pod", "Loaded, for"),
      ),
    ),
    panel(
      "Crane split",
      "",
      table(columns, cranes),
      table(
        [
          ["Length of the call", (row) => row[0], "text"],
          ["Moves", (row) => row[1]],
        ],
        figures,
      ),
      html("p", { class: "footnote" }, note),
    ),
  );
}
