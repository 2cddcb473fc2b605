// Builders of elements. Strings only ever become text nodes or attribute values, so users' text is never markup.

const byId = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const name in attributes) {
    const value = attributes[name];
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== null && value !== false) element.setAttribute(name, value);
  }
  for (const child of children) {
    if (Array.isArray(child)) fill(element, null, child);
    else if (child || child === 0) element.append(child);
  }
  return element;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const label = (x, y, text, className) => svg("text", { x, y, class: className }, text);
const rect = (x, y, width, height, attributes) => svg("rect", { x, y, width, height, ...attributes });
const line = (x1, y1, x2, y2, className) => svg("line", { x1, y1, x2, y2, class: className });
const polyline = (points, className) => svg("polyline", { points: points.join(" "), class: className });

const drawing = (width, height, className, ...children) =>
  svg("svg", { viewBox: `0 0 ${width} ${height}`, width, height, class: className }, children);

const panel = (title, remark, ...children) =>
  html("section", { class: "panel" }, html("h2", null, title, remark && html("small", null, remark)), children);

const nothing = (text) => html("p", { class: "empty" }, text);

const link = (text, action, className = "") => html("button", { class: `link ${className}`, click: action }, text);

const segments = (choices, chosen, choose) =>
  choices.map(({ key, name, disabled }) =>
    html(
      "button",
      { "data-key": key, "aria-pressed": String(key === chosen), disabled, click: () => choose(key) },
      name,
    ),
  );

const ROWS_AT_FIRST = 400;
let printing = false;

// Columns are [heading, cell of a row, class]. A long table shows the rest of its rows on request, and on paper.
function table(columns, rows, attributesOf = () => null) {
  const rowOf = (row) =>
    html(
      "tr",
      attributesOf(row),
      columns.map(([, cell, className]) => html("td", { class: className }, cell(row))),
    );
  const shown = printing ? rows.length : ROWS_AT_FIRST;
  const body = html("tbody", null, rows.slice(0, shown).map(rowOf));
  const head = html(
    "tr",
    null,
    columns.map(([heading, , className]) => html("th", { class: className }, heading)),
  );
  const showRest = (event) => {
    fill(body, null, rows.slice(shown).map(rowOf));
    event.target.remove();
  };
  const more = rows.length > shown && link(`Show all ${figure(rows.length)}`, showRest, "more");
  return html("div", { class: "scroll" }, html("table", null, html("thead", null, head), body), more);
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key).push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

function remembered(work) {
  const results = new Map();
  return (key) => results.get(key) ?? results.set(key, work(key)).get(key);
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const distinct = (values) => [...new Set(values)];
const byNumber = (a, b) => a - b;
