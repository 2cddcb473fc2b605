// Find a container by any part of its number.

const MOST_MATCHES = 12;
const searchable = (text) => text.toUpperCase().replace(/[\s-]/g, "");
let searchKeys;

function matchesOf(query) {
  searchKeys ??= boxes.map((box) => searchable(box.name));
  const found = boxes.filter((box) => searchKeys[box.index].includes(query));
  return found.sort((a, b) => (searchKeys[b.index] === query) - (searchKeys[a.index] === query));
}

function matchButton(box) {
  const journey = journeyOf(box);
  const stop = journey.find(({ call }) => call === state.call) ?? journey[0];
  const choose = () => {
    byId("matches").hidden = true;
    jumpToBox(box);
  };
  const where = html("span", { class: stop ? "code" : "caution" }, stop ? positionOf(stop.slot) : "ashore");
  return html(
    "button",
    { click: choose },
    html("b", { class: "code" }, box.name),
    html("small", null, `${box.pol} → ${box.pod}`),
    where,
  );
}

function listMatches() {
  const query = searchable(byId("search").value);
  const found = query ? matchesOf(query) : [];
  const rest = found.length - MOST_MATCHES;
  const remark = !found.length ? "No container has that number." : rest > 0 && `and ${figure(rest)} more`;
  byId("matches").replaceChildren(
    ...found.slice(0, MOST_MATCHES).map(matchButton),
    remark ? html("p", null, remark) : "",
  );
  byId("matches").hidden = !query;
}

function startSearch() {
  const [input, list] = [byId("search"), byId("matches")];
  fill(input, { input: listMatches, focus: listMatches }, []);
  input.parentElement.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.indexOf(event.target) + step]?.focus();
    else if (event.key === "Enter" && event.target === input) stops[1]?.click();
    else if (event.key === "Escape") list.hidden = true;
    else return;
    event.preventDefault();
  });
  document.addEventListener("click", (event) => (list.hidden ||= !input.parentElement.contains(event.target)));
}
