// The toolbar, and the drawing of whichever view is chosen.

// A view without `hasPhases` is of the departure.
const VIEWS = {
  general: { name: "General plan", draw: generalPlan, hasPhases: true },
  bay: { name: "Bay", draw: bayView, hasPhases: true },
  stability: { name: "Stability", draw: stabilityView },
  cranes: { name: "Cranes", draw: cranesView },
  violations: { name: "Violations", draw: violationsView },
  lists: { name: "Lists", draw: listsView, hasPhases: true },
  steps: { name: "Steps", draw: stepsView },
};

const sceneFor = (view) => sceneOf(state.call, VIEWS[view].hasPhases ? state.phase : "departure");

// The buttons are made anew, so the keyboard's focus is handed on to the chosen one.
function showSegments(group, ...choice) {
  const hadFocus = group.contains(document.activeElement);
  group.replaceChildren(...segments(...choice));
  if (hadFocus) group.querySelector("[aria-pressed=true]").focus({ preventScroll: true });
}

function showControls(scene) {
  byId("call").value = state.call;
  byId("colour").value = state.colour;
  byId("previous-call").disabled = state.call === 0;
  byId("next-call").disabled = state.call === plan.calls.length - 1;
  const isOffered = (phase) => hasPhase(phase) && (VIEWS[state.view].hasPhases || phase === scene.phase);
  const phases = PHASES.map((key) => ({ key, name: capitalised(key), disabled: !isOffered(key) }));
  showSegments(byId("phases"), phases, scene.phase, (phase) => go({ phase }));
  const tone = violations.some((violation) => violation.hard) ? "bad" : "caution";
  const badge = violations.length > 0 && html("small", { class: `badge ${tone}` }, figure(violations.length));
  const tabs = Object.entries(VIEWS).map(([key, { name }]) => ({ key, name: [name, key === "violations" && badge] }));
  showSegments(byId("tabs"), tabs, state.view, (view) => go({ view }));
  [...byId("calls").tBodies[0].rows].forEach((row, index) => row.classList.toggle("chosen", index === state.call));
}

function render() {
  const scene = sceneFor(state.view);
  showTooltip();
  showControls(scene);
  const view = byId("view");
  view.replaceChildren();
  fill(view, { "data-call": scene.call.number, "data-view": state.view }, [VIEWS[state.view].draw(scene)]);
}

function showAddress() {
  Object.assign(state, START, parsedState(location.hash.slice(1)));
  render();
}

function stepCall(by) {
  if (plan.calls[state.call + by]) go({ call: state.call + by });
}

function onKey(event) {
  if (event.target.matches("input, select") || event.altKey || event.ctrlKey || event.metaKey) return;
  const actions = { "[": () => stepCall(-1), "]": () => stepCall(1), "/": () => byId("search").focus() };
  if (state.view === "bay") Object.assign(actions, { ArrowLeft: () => stepBay(-1), ArrowRight: () => stepBay(1) });
  if (!Object.hasOwn(actions, event.key)) return;
  event.preventDefault();
  actions[event.key]();
}

function start() {
  const option = (value, text) => html("option", { value }, text);
  fill(
    byId("call"),
    { change: (event) => go({ call: Number(event.target.value) }) },
    plan.calls.map((call, index) => option(index, callName(call))),
  );
  fill(
    byId("colour"),
    { change: (event) => go({ colour: event.target.value }) },
    Object.entries(COLOURINGS).map(([key, { name }]) => option(key, name)),
  );
  byId("previous-call").addEventListener("click", () => stepCall(-1));
  byId("next-call").addEventListener("click", () => stepCall(1));
  for (const element of document.querySelectorAll("[data-go]"))
    element.addEventListener("click", (event) => {
      event.preventDefault();
      (element.href ? jump : go)(parsedState(element.dataset.go));
    });
  addEventListener("keydown", onKey);
  addEventListener("popstate", showAddress);
  startSearch();
  startPrinting();
  document.body.classList.add("scripted");
  byId("workspace").hidden = false;
  showAddress();
}

start();
