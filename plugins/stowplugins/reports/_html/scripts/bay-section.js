// One cross-section in detail: each container's particulars, and each stack against its limits.

const DETAIL = { width: 72, tall: 47, short: 15, gauge: 17, margin: 62 };

// A text that would leave its cell is squeezed, and if far too long cut; the tooltip has all of it.
function fitted(x, y, text, className, room, widthOfLetter) {
  const shown = shortened(text, Math.floor((1.4 * room) / widthOfLetter));
  const squeeze = shown.length * widthOfLetter > room && { textLength: room, lengthAdjust: "spacingAndGlyphs" };
  return svg("text", { x, y, class: className, ...squeeze }, shown);
}

function marksOf(box) {
  const { special } = box;
  const over = special.over_cm ?? {};
  return [
    special.dangerous && `DG ${distinct(special.dangerous.map((entry) => entry.imdg_class || "?")).join("/")}`,
    box.isReefer && `R ${signed(special.reefer_temp_c, Number.isInteger(special.reefer_temp_c) ? 0 : 1)}°`,
    over.height && `OH ${figure(over.height)}`,
    (over.port || over.starboard) && "OW",
    (over.fore || over.aft) && "OL",
    box.isEmpty && "MT",
  ].filter(Boolean);
}

function boxInDetail(box, group, isRestow) {
  const { width, tall } = DETAIL;
  const marks = [...marksOf(box), ...(isRestow ? ["RESTOW"] : [])];
  const feet = box.type.length_ft;
  const inset = feet > 20 ? 0 : 0.7;
  return [
    rect(inset, inset, width - 2 * inset, tall - 2 * inset, {
      class: feet > 20 ? "forty" : "twenty",
      fill: group.colour,
      "fill-opacity": box.isEmpty || isRestow ? 0.12 : 0.38,
    }),
    rect(1.2, 1.2, 11.8, 11.3, { fill: group.colour }),
    label(7, 10, group.letter, group.isDark ? "letter light" : "letter"),
    fitted(15, 10, `${box.pol || "?"}›${box.pod || "?"}`, "ports", width - 17, 6),
    fitted(3, 21.5, box.name, "number", width - 6, 5.8),
    label(3, 32, box.type.code, "type"),
    label(width - 3, 32, figure(box.tonnes, 1), "tonnes"),
    marks.length > 0 &&
      fitted(3, 43, marks.join(" "), box.special.dangerous ? "marks hazard" : "marks", width - 26, 5.3),
    feet !== 40 && label(width - (box.isHighCube ? 8 : 3), 43, `${feet}′`, "length"),
    box.isHighCube && svg("path", { class: "highCube", d: `M${width} ${tall - 9}v9h-9z` }),
  ];
}

function freeCellInDetail(cell, end, isBlocked, height) {
  const only = cell.slots[FULL] < 0 ? "20′" : cell.slots[end] < 0 ? "40′ only" : "";
  const notes = isBlocked ? ["blocked"] : [only, cell.takes45 && "45′", cell.plugs && end === FORE && "plug"];
  return [
    rect(0, 0, DETAIL.width, height, { class: isBlocked ? "free barred" : "free" }),
    label(DETAIL.width / 2, height / 2 + 3, notes.filter(Boolean).join(" · "), "hint"),
  ];
}

function cellInDetail(scene, cell, end, content, height) {
  const { box, isTail, isBlocked } = content;
  if (!box) return freeCellInDetail(cell, end, isBlocked, height);
  const group = groupIn(scene, box);
  if (!isTail) return boxInDetail(box, group, group === ROLE_GROUPS.restow);
  const { width } = DETAIL;
  return [
    rect(0, 0, width, height, { class: "tail", fill: group.colour }),
    svg("path", { class: "cross", d: `M0 0L${width} ${height}M${width} 0L0 ${height}` }),
  ];
}

// A limit applies only to a stack that holds that length; the figure is then left out, and the limit shown alone.
function gauge(x, y, value, limit, digits) {
  const { width, gauge: height } = DETAIL;
  const isOver = limit !== null && value > limit;
  const used = limit ? Math.min(value / limit, 1) : Number(isOver);
  return svg(
    "g",
    { class: isOver ? "gauge over" : "gauge" },
    rect(x + 6, y + height - 4, width - 12, 2, { class: "track" }),
    rect(x + 6, y + height - 4, (width - 12) * used, 2, { class: "used" }),
    label(x + width / 2 - 2, y + 10, value ? figure(value, digits) : "–", value ? "value" : "value unused"),
    label(x + width / 2, y + 10, `/ ${figure(limit, digits)}`, "limit"),
  );
}

function gaugeLines(scene, level, end) {
  const { load_40, load_20, height } = scene.stowed;
  const has = (part) => level.cells.some((cell) => cell.slots[part] >= 0);
  return [
    has(FULL) && end === FORE && { name: "40′ load t", values: load_40, limit: "max_weight_40", digits: 1 },
    has(end) && { name: "20′ load t", values: load_20[end], limit: "max_weight_20", digits: 1 },
    { name: "Height m", values: height[end], limit: "max_height", digits: 2 },
  ].filter(Boolean);
}

const holdsCargo = (scene, { bay, end }, wanted = () => true) =>
  [...bay.deck.cells, ...bay.hold.cells].some((cell) => {
    const { box, isTail } = contentOf(scene, cell, end);
    return box && !isTail && wanted(box);
  });

function sectionInDetail(scene, { bay, end }, focus) {
  const { width, margin } = DETAIL;
  const columns = bay.stacks.map((stack) => stack.column);
  const first = Math.min(...columns) - 0.5;
  const xOf = (column) => margin + (column - first) * width;
  const right = xOf(Math.max(...columns) + 0.5);
  const [parts, outlines] = [[], []];
  let y = 0;

  const addRowNumbers = (level) => {
    parts.push(label(margin - 8, y + 13, "Row", "tier"));
    parts.push(level.stacks.map((stack) => label(xOf(stack.column), y + 13, twoDigits(stack.row), "row")));
    y += 18;
  };

  const addGauges = (level) => {
    for (const { name, values, limit, digits } of gaugeLines(scene, level, end)) {
      parts.push(label(margin - 8, y + 11, name, "tier"));
      parts.push(
        level.stacks.map((stack) => gauge(xOf(stack.column - 0.5), y, values[stack.index], stack[limit], digits)),
      );
      y += DETAIL.gauge;
    }
  };

  // A tier with nothing to read in it is drawn low.
  const addTiers = (level) => {
    const byTier = groupBy(cellsIn(level, end), (cell) => cell.tier);
    for (const tier of level.tiers.filter((each) => byTier.has(each))) {
      const contents = byTier.get(tier).map((cell) => ({ cell, ...contentOf(scene, cell, end) }));
      const height = contents.some(({ box, isTail }) => box && !isTail) ? DETAIL.tall : DETAIL.short;
      parts.push(label(margin - 8, y + height / 2 + 3.5, twoDigits(tier), "tier strong"));
      for (const content of contents) {
        const { cell, box, slot, flag, isIn } = content;
        const x = xOf(cell.stack.column - 0.5);
        const reading = box && {
          class: scene.roleOf(box),
          "data-position": content.isTail ? null : positionOf(slot),
          click: () => go({ box: box.index }),
          mousemove: (event) => showTooltip(event, content),
          mouseleave: showTooltip,
        };
        parts.push(
          svg("g", { transform: `translate(${x} ${y})`, ...reading }, cellInDetail(scene, cell, end, content, height)),
        );
        if (flag) outlines.push(rect(x + 0.8, y + 0.8, width - 1.6, height - 1.6, { class: flag }));
        if (isIn(focus) && !content.isTail)
          outlines.push(
            rect(x - 0.8, y - 0.8, width + 1.6, height + 1.6, { class: "focus", "data-at": box && positionOf(slot) }),
          );
      }
      y += height;
    }
  };

  if (bay.deck.stacks.length) [addGauges, addRowNumbers, addTiers].forEach((add) => add(bay.deck));
  parts.push(coverBars(scene, bay, xOf, y + 4, 6));
  y += 14;
  if (bay.hold.stacks.length) [addTiers, addRowNumbers, addGauges].forEach((add) => add(bay.hold));
  return drawing(right + 6, y + 4, "detail", parts, outlines);
}
