// The containers, unpacked from their columns.

const HIGH_CUBE_M = 2.8;
const decoded = (column, index) => column.values[column.index[index]];

const boxes = plan.cargo.name.map((name, index) => {
  const type = decoded(plan.cargo.type, index);
  const special = plan.cargo.special[index] ?? {};
  return {
    index,
    name,
    type,
    tonnes: plan.cargo.weight_kg[index] / 1000,
    pol: decoded(plan.cargo.pol, index),
    pod: decoded(plan.cargo.pod, index),
    operator: decoded(plan.cargo.operator, index),
    isEmpty: decoded(plan.cargo.status, index) === "empty",
    isHighCube: type.height_m > HIGH_CUBE_M,
    isReefer: "reefer_temp_c" in special,
    special,
  };
});

const temperature = (box) => `${signed(box.special.reefer_temp_c, 1)} °C`;

const classOf = (entry) =>
  (entry.imdg_class || "?") + (entry.subsidiary.length ? ` (${entry.subsidiary.join(", ")})` : "");

const overhang = (box) =>
  Object.entries(box.special.over_cm)
    .map(([side, cm]) => `${side} +${figure(cm)} cm`)
    .join(", ");
