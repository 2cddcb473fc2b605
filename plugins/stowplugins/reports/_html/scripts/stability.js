// The departure condition: side view, hull girder, figures and tanks.

const GIRDER_TITLES = { shear: "Shear force", bending: "Bending moment", torsion: "Torsion" };

function shareOfLimit({ value, low, high }, section) {
  const limit = value[section] < 0 ? low[section] : high[section];
  return limit ? value[section] / limit : null;
}

// A line through the sections, broken where one has no figure.
function curve(values, yOf, className) {
  const steps = values.map((value, section) =>
    value === null
      ? ""
      : `${(values[section - 1] ?? null) === null ? "M" : "L"}${lengthwise.xOf(ship.section_x[section])} ${yOf(value)}`,
  );
  return svg("path", { class: className, d: steps.join("") });
}

function girderChart(girder) {
  const { width, left, right, xOf } = lengthwise;
  const { name, unit, value, low, high } = girder;
  const all = [0, ...value, ...low, ...high].filter((each) => each !== null);
  const marks = ticks(Math.min(...all), Math.max(...all), 6);
  const [top, bottom] = [8, 158];
  const yOf = (each) => bottom - ((each - marks[0]) / (marks.at(-1) - marks[0])) * (bottom - top);
  const grid = marks.map((mark) => [
    line(left, yOf(mark), right, yOf(mark), mark ? "grid" : "zero"),
    label(left - 5, yOf(mark) + 3, figure(mark), "axis end"),
  ]);
  const shares = value.map((_, section) => shareOfLimit(girder, section));
  const points = value.map((each, section) => {
    const isBeyond = each < (low[section] ?? -Infinity) || each > (high[section] ?? Infinity);
    const words = `${figure(each)} ${unit} at x = ${figure(ship.section_x[section], 1)} m; limits ${figure(low[section])} to ${figure(high[section])}`;
    const at = { cx: xOf(ship.section_x[section]), cy: yOf(each), r: isBeyond ? 4 : 2.5 };
    return svg("circle", { ...at, class: isBeyond ? "point beyond" : "point" }, svg("title", null, words));
  });
  const known = shares.filter((share) => share !== null);
  const worst = highest(known, null);
  const peak = worst === null ? "no limits are given" : `at most ${figure(100 * worst, 1)} % of its limit (dashed)`;
  const remark = html(
    "span",
    { class: worst > 1 && "bad" },
    `${unit}${name === "bending" ? ", hogging positive" : ""}; ${peak}`,
  );
  const limits = [low, high].map((limit) => curve(limit, yOf, "limit"));
  const chart = drawing(
    width,
    bottom + 20,
    "chart",
    grid,
    limits,
    curve(value, yOf, "curve"),
    points,
    bayNumbersAlong(bottom + 15),
  );
  return panel(GIRDER_TITLES[name], remark, chart);
}

function allowed({ low, high }) {
  if (low !== null && high !== null) return `${figure(low, 2)} to ${figure(high, 2)}`;
  return low !== null ? `≥ ${figure(low, 2)}` : high !== null ? `≤ ${figure(high, 2)}` : "";
}

function conditionTable(call) {
  const { afloat } = call;
  const judged = (name, key, unit) => ({
    name,
    unit,
    digits: 2,
    ...afloat.figures[key],
    limit: allowed(afloat.figures[key]),
  });
  const plain = (name, value, unit, digits) => ({ name, value, unit, digits });
  const rows = [
    plain("Displacement", afloat.displacement, "t", 0),
    plain("Cargo", call.cargo_t, "t", 0),
    plain("Draft forward", afloat.draft_fore, "m", 2),
    plain("Draft aft", afloat.draft_aft, "m", 2),
    judged("Deepest draft", "draft", "m"),
    judged("Trim, by the stern", "trim", "m"),
    judged("Heel, to starboard", "heel", "°"),
    judged("GM", "gm", "m"),
    plain("KG, with free surface", afloat.kg, "m", 2),
    plain("LCG, forward", afloat.lcg, "m", 2),
  ];
  const columns = [
    ["Figure", (row) => row.name, "text"],
    ["Value", (row) => figure(row.value, row.digits)],
    ["", (row) => row.unit, "text unit"],
    ["Allowed", (row) => row.limit],
  ];
  const caveat =
    !afloat.in_table &&
    html(
      "p",
      { class: "bad" },
      "The displacement is outside the hydrostatic table: these figures cannot be relied on.",
    );
  return [caveat, table(columns, rows, (row) => ({ class: row.beyond && "bad" }))];
}

function tankTable(call) {
  const rows = ship.tanks.map((tank, index) => ({
    ...tank,
    tonnes: call.tanks[index],
    change: call.tanks[index] - call.arrival_tanks[index],
  }));
  const share = (tank) => (tank.capacity ? (100 * tank.tonnes) / tank.capacity : 0);
  const meter = (tank) =>
    html("span", { class: `meter ${tank.contents}` }, html("i", { style: `width: ${Math.min(share(tank), 100)}%` }));
  const columns = [
    ["Tank", (tank) => [tank.name, tank.contents !== "ballast" && html("small", null, ` ${tank.contents}`)], "text"],
    ["Filling", meter, "text"],
    ["%", (tank) => figure(share(tank))],
    ["Tonnes", (tank) => figure(tank.tonnes)],
    isPlanned && ["Change", (tank) => (Math.round(tank.change) ? signed(tank.change) : "")],
  ];
  return table(columns.filter(Boolean), rows, (tank) => ({ class: !tank.tonnes && !tank.change && "faint" }));
}

function stabilityView(scene) {
  const { call } = scene;
  const nominal = ship.estimated.length ? `; positions are nominal in ${ship.estimated.join(", ")}` : "";
  const girder = ship.lacks_for_strength
    ? panel("Shear and bending", "", nothing(`Not checked: ${ship.lacks_for_strength}.`))
    : call.afloat.girder.map(girderChart);
  const charts = [
    panel("Side view", `the highest stack of each bay, from starboard${nominal}`, sideView(scene), colourKey(scene)),
    girder,
  ];
  const tables = [
    panel(
      "Departure condition",
      "",
      call.afloat ? conditionTable(call) : nothing(`Not checked: ${ship.lacks_for_stability}.`),
    ),
    panel("Tanks", "", ship.tanks.length ? tankTable(call) : nothing("The vessel has no tanks.")),
  ];
  const notice = followedViolation() && violationNotice(followedViolation());
  return [notice, html("div", { class: "beside" }, html("div", null, charts), html("div", null, tables))];
}
