// What the reader is looking at. It is kept in the address, so that Back and Reload work.

// `box` is the chosen container and `violation` the one being followed, or -1.
const START = {
  call: 0,
  phase: "departure",
  colour: "pod",
  view: "general",
  list: "dangerous",
  box: -1,
  violation: -1,
};
const state = { ...START, bay: baysWithCells[0]?.index ?? 0 };

// Whatever does not fit this plan is left out: the address may come from an earlier one.
function parsedState(query) {
  const given = new URLSearchParams(query);
  const isKeyOf = (object) => (value) => Object.hasOwn(object, value);
  const fits = {
    call: isKeyOf(plan.calls),
    phase: hasPhase,
    colour: isKeyOf(COLOURINGS),
    view: isKeyOf(VIEWS),
    list: isKeyOf(LISTS),
    bay: (value) => bays[value]?.stacks.length > 0,
    box: isKeyOf(boxes),
    violation: (value) => value >= 0,
  };
  const values = Object.keys(state)
    .filter((key) => given.has(key))
    .map((key) => [key, typeof state[key] === "number" ? Number(given.get(key)) : given.get(key)]);
  return Object.fromEntries(values.filter(([key, value]) => fits[key](value)));
}

function go(change) {
  const staysWithViolation = (change.call ?? state.call) === state.call && !("box" in change) && !change.phase;
  Object.assign(state, staysWithViolation ? {} : { violation: -1 }, change);
  try {
    history.pushState(null, "", `#${new URLSearchParams(state)}`);
  } catch {
    // Some mail viewers allow no history; the page works without it.
  }
  render();
}

// Goes there, and brings what is marked into sight.
function jump(change) {
  go(change);
  const marked = document.querySelector("#view .focus");
  if (marked) marked.scrollIntoView({ block: "center", inline: "center" });
  else byId("workspace").scrollIntoView();
}

function jumpToSlot(call, phase, slot, more) {
  jump({ call, phase, view: "bay", bay: bayOfSlot(slot).index, box: -1, ...more });
}

const followedViolation = () => plan.calls[state.call].violations[state.violation];

function focusedSlots(scene) {
  const slot = scene.stowed.slots[scene.stowed.boxes.indexOf(state.box)];
  return new Set(followedViolation()?.slots ?? (slot === undefined ? [] : [slot]));
}
