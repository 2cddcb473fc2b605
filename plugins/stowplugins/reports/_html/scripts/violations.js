// The violations of every call, and how each rule fared at this one.

const MOST_SLOT_LINKS = 6;
const violations = plan.calls.flatMap((call, callIndex) =>
  call.violations.map((found, index) => Object.assign(found, { callIndex, index })),
);
const toneOf = (violation) => (violation.hard ? "bad" : "caution");
const severityOf = (violation) => (violation.hard ? "Fault" : "Warning") + (violation.inherited ? ", inherited" : "");

// One that has no slot is about a container ashore, or about the ship as a whole.
function follow(violation, slot = violation.slots[0]) {
  const [call, which] = [violation.callIndex, { violation: violation.index }];
  if (slot !== undefined) jumpToSlot(call, "departure", slot, which);
  else if (violation.boxes.length) jump({ call, view: "lists", list: "ashore", box: violation.boxes[0], ...which });
  else jump({ call, view: "stability", ...which });
}

function slotLinks(violation, most = Infinity) {
  const followTo = (slot) => (event) => {
    event.stopPropagation();
    follow(violation, slot);
  };
  const slots = distinct(violation.slots);
  if (!slots.length) return link(violation.boxes.length ? "Ashore" : "Ship", followTo(undefined));
  const links = slots.slice(0, most).map((slot) => [link(positionOf(slot), followTo(slot), "code"), " "]);
  return [links, slots.length > most && `and ${slots.length - most} more`];
}

const violationNotice = (violation) =>
  noticeOf(
    toneOf(violation),
    `${severityOf(violation)}: ${violation.rule}`,
    violation.message,
    " ",
    violation.slots.length > 0 && slotLinks(violation, 40),
  );

function ruleTable(call) {
  const found = groupBy(call.violations, (violation) => violation.rule);
  const outcome = (rule) => {
    const own = found.get(rule.name) ?? [];
    const broken =
      own.length > 0 &&
      html("span", { class: own.some((each) => each.hard) ? "bad" : "caution" }, counted(own.length, "violation"));
    const unchecked = rule.not_checked && html("span", { class: "caution", title: rule.not_checked }, "not checked");
    if (broken || unchecked) return [broken, unchecked].map((part) => part && html("div", null, part));
    return rule.severity === "cost"
      ? figure(rule.cost, 1)
        : html("span", { class: "good" }, "holds");
  };
  const columns = [
    ["Rule", (rule) => rule.name, "text wrapping"],
    ["Severity", (rule) => rule.severity, "text"],
    ["Outcome or cost", outcome],
  ];
  return table(columns, call.rules);
}

function violationsView({ call }) {
  const columns = [
    ["Call", (violation) => callName(plan.calls[violation.callIndex]), "text"],
    ["Severity", (violation) => html("span", { class: toneOf(violation) }, severityOf(violation)), "text"],
    ["Rule", (violation) => violation.rule, "text"],
    ["What is wrong", (violation) => violation.message, "text prose"],
    ["Where", (violation) => slotLinks(violation, MOST_SLOT_LINKS), "text slots"],
  ];
  const rank = (violation) => 2 * (plan.calls[violation.callIndex] !== call) + !violation.hard;
  const sorted = [...violations].sort((a, b) => rank(a) - rank(b));
  const list = sorted.length
    ? table(columns, sorted, (violation) => ({ class: "violation", click: () => follow(violation) }))
    : nothing("The checker found no violation at any call.");
  const remark = plan.calls.length > 1 && "of all calls, this one first";
  return html(
    "div",
    { class: "beside" },
    panel("Violations", remark, list),
    panel("Rules", `at ${callName(call)}, in order of rank`, ruleTable(call)),
  );
}
