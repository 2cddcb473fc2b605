// What each step changed: a table for each measure, with a row for each stage and a column for each call.

// Calls may pass through different stages, so their sequences are merged. A stage that recurs is told apart by count.
function stageRows() {
  const rows = [];
  plan.calls.forEach((call, callIndex) => {
    let next = 0;
    for (const stage of call.stages) {
      let place = rows.findIndex((row, index) => index >= next && row.step === stage.step && row.label === stage.label);
      if (place < 0) rows.splice((place = next), 0, { step: stage.step, label: stage.label, byCall: [] });
      rows[place].byCall[callIndex] = stage;
      next = place + 1;
    }
  });
  return rows;
}

function measures() {
  const stages = plan.calls.flatMap((call) => call.stages);
  const rules = distinct(stages.flatMap((stage) => stage.violations.map(([rule]) => rule)));
  const field = (title, remark, key, digits) => ({ title, remark, digits, valueOf: (stage) => stage[key] });
  return [
    { ...field("Containers moved", "", "moved", 0), isIncrement: true },
    ...rules.map((rule) => ({
      title: `Violations of ${rule}`,
      valueOf: (stage) => stage.violations.find(([name]) => name === rule)?.[1] ?? 0,
      digits: 0,
    })),
    field("Trim", "m, by the stern", "trim", 2),
    field("Heel", "°, to starboard", "heel", 2),
    field("GM", "m", "gm", 2),
    field("Ballast", "t", "ballast_t", 0),
    field("Containers ashore", "", "ashore", 0),
    field("Cost", "weighted sum of the cost rules", "cost", 0),
  ].filter((measure) => stages.some(measure.valueOf));
}

// After the first row, only the stages at which the measure changed in some call.
function measureTable(rows, { title, remark, valueOf, digits, isIncrement }) {
  const before = [];
  const lines = rows.map((row) => {
    const cells = plan.calls.map((_, call) => {
      if (!row.byCall[call]) return { text: "" };
      const text = figure(valueOf(row.byCall[call]), digits);
      const changed = isIncrement ? text !== "0" : text !== before[call];
      before[call] = text;
      return { text, changed };
    });
    return { ...row, cells };
  });
  const hasStages = (step) => rows.some((row) => row.step === step && row.label);
  const columns = [
    [
      "After",
      (row) => [row.step, " ", html("small", null, row.label || (hasStages(row.step) ? "as a whole" : ""))],
      "text",
    ],
    ...plan.calls.map((call, index) => [
      call.port,
      ({ cells }) => html("span", { class: !cells[index].changed && "faint" }, cells[index].text),
    ]),
  ];
  return panel(
    title,
    remark,
    table(
      columns,
      lines.filter(({ cells }) => cells.some((cell) => cell.changed)),
    ),
  );
}

function stepsView() {
  const rows = stageRows();
  if (!rows.length)
    return nothing(isPlanned ? "No step was run." : "This stowage was checked, not planned, so no step was run.");
  const style = `--table-width: ${210 + 54 * plan.calls.length}px`;
  return [
    html(
      "p",
      { class: "footnote" },
      "Each table lists the stages that changed its figure at some call. A figure that did not change is grey.",
    ),
    html(
      "div",
      { class: "tables", style },
      measures().map((measure) => measureTable(rows, measure)),
    ),
  ];
}
