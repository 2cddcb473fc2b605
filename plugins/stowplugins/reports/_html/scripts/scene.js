// What is aboard at one moment of one call.

const PHASES = ["arrival", "discharge", "load", "departure"];
const isPlanned = plan.arrival !== null;
const isBeforeLoading = (phase) => phase === "arrival" || phase === "discharge";
const callName = (call) => (isPlanned ? `${call.number} ${call.port}` : call.port.replace(/^\?$/, "Unknown port"));

// A stowage that was only checked has no arrival.
const hasPhase = (phase) =>
  isPlanned ? PHASES.includes(phase) : phase === "departure" || (phase === "load" && plan.calls[0].loaded.length > 0);

function sceneOf(callIndex, phase) {
  const call = plan.calls[callIndex];
  const stowed = isBeforeLoading(phase) ? (plan.calls[callIndex - 1]?.departure ?? plan.arrival) : call.departure;
  const boxAt = new Array(cellOfSlot.length);
  stowed.slots.forEach((slot, place) => (boxAt[slot] = boxes[stowed.boxes[place]]));
  const isWork = phase === "discharge" || phase === "load";
  const worked = new Set(phase === "load" ? call.loaded : call.discharged);
  const restows = new Set(isWork ? call.rehandled : []);
  const violations = isBeforeLoading(phase) ? [] : call.violations;
  const slotsOf = (found) => new Set(found.flatMap((violation) => violation.slots));
  return {
    call,
    phase,
    stowed,
    boxAt,
    roleOf: (box) => (restows.has(box.index) ? "restow" : !isWork || worked.has(box.index) ? "cargo" : "through"),
    openHatches: new Set(isWork && isPlanned ? call.open_hatches : []),
    blocked: new Set(call.blocked),
    faults: slotsOf(violations.filter((violation) => violation.hard)),
    warnings: slotsOf(violations.filter((violation) => !violation.hard)),
  };
}

// What a section shows in a cell: a container, the after half of a 40', or nothing.
function contentOf(scene, cell, end) {
  const [own, full] = [cell.slots[end], cell.slots[FULL]];
  const slot = scene.boxAt[own] ? own : scene.boxAt[full] ? full : -1;
  const covered = slot < 0 ? [own, full] : [slot];
  const isIn = (slots) => covered.some((each) => slots.has(each));
  return {
    slot,
    box: scene.boxAt[slot],
    isTail: slot >= 0 && slot === full && end === AFT,
    isBlocked: slot < 0 && isIn(scene.blocked),
    flag: isIn(scene.faults) ? "fault" : isIn(scene.warnings) ? "warning" : "",
    isIn,
  };
}

const aboardIn = (scene) => scene.stowed.slots.map((slot, place) => ({ slot, box: boxes[scene.stowed.boxes[place]] }));

// The slots that a container takes on its voyage. Call -1 is the arrival at the first.
function journeyOf(box) {
  return [plan.arrival, ...plan.calls.map((call) => call.departure)].flatMap((stowed, after) => {
    const place = stowed ? stowed.boxes.indexOf(box.index) : -1;
    return place < 0 ? [] : [{ call: after - 1, slot: stowed.slots[place] }];
  });
}
