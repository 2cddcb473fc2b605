// All that is known of one container: as a tooltip, and as a card above its bay.

function factsOf(box) {
  const { special, type } = box;
  const goods = (special.dangerous ?? []).map(
    (entry) => `class ${classOf(entry)}${entry.un_number && `, UN ${entry.un_number}`}`,
  );
  return [
    ["Type", `${type.code}, ${type.length_ft}′ ${type.kind}${box.isHighCube ? ", high cube" : ""}`],
    ["Weight", `${figure(box.tonnes, 2)} t${box.isEmpty ? ", empty" : ""}`],
    ["Ports", `${box.pol || "?"} → ${box.pod || "?"}`],
    ["Operator", box.operator],
    ["Reefer", box.isReefer && temperature(box)],
    ["Dangerous", goods.join("; ")],
    ["Out of gauge", special.over_cm && overhang(box)],
    ["Stow", special.stow && (special.stow === "deck" ? "on deck" : "under deck")],
    ["Bundled with", special.bundled?.join(", ")],
    ["Break-bulk", special.break_bulk?.join(", ")],
  ];
}

const factList = (facts) =>
  html(
    "dl",
    { class: "facts" },
    facts.map(([name, value]) => value && html("div", null, html("dt", null, name), html("dd", null, value))),
  );

function showTooltip(event, content) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !content?.box;
  if (tooltip.hidden) return;
  tooltip.replaceChildren(
    html("b", null, `${content.box.name} · ${positionOf(content.slot)}`),
    factList(factsOf(content.box)),
  );
  const beside = (at, size, room) => `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
  tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth);
  tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight);
}

function jumpToStop(box, { call, slot }) {
  jumpToSlot(Math.max(call, 0), call < 0 ? "arrival" : "departure", slot, { box: box.index });
}

// To where it is at this call if it is aboard then, or else to where it is first stowed or left ashore.
function jumpToBox(box) {
  const journey = journeyOf(box);
  if (journey.length) return jumpToStop(box, journey.find((stop) => stop.call === state.call) ?? journey[0]);
  const call = plan.calls.findIndex((each) => each.ashore.some(([index]) => index === box.index));
  jump({ call: Math.max(call, 0), view: "lists", list: "ashore", box: box.index });
}

function containerCard(box) {
  const moves = journeyOf(box).filter((stop, index, stops) => stop.slot !== stops[index - 1]?.slot);
  const slots = moves.map((stop) => {
    const when = stop.call < 0 ? "on arrival" : `from ${callName(plan.calls[stop.call])}`;
    return [link(positionOf(stop.slot), () => jumpToStop(box, stop), "code"), isPlanned ? ` ${when} ` : ""];
  });
  const own = plan.cargo.extra.map(([name, column]) => [name, shortened(decoded(column, box.index), 80)]);
  const isPinned = plan.calls.some((call) => call.pinned.includes(box.index));
  return noticeOf("", box.name, factList([[isPinned ? "Pinned" : "Slot", slots], ...factsOf(box), ...own]));
}

function noticeOf(tone, title, ...children) {
  const close = html("button", { class: "close", "aria-label": "Close", click: () => go({ box: -1 }) }, "×");
  return html("aside", { class: `notice ${tone}` }, html("b", null, title), html("div", null, children), close);
}
