"use strict";
const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const [stage, sheet, picture, light, card, search] =
  ["stage", "sheet", "picture", "light", "card", "search"].map($);
const nodeElement = (i) => $(`node${i + 1}`); // null for an invisible node
const edgeElement = (i) => $(`edge${i + 1}`);
const nodeOf = (target) => {
  const element = target.closest("#picture g.node");
  return element ? Number(element.id.slice(4)) - 1 : -1;
};

const FAR = 0.3; // pixels to the point, below which labels are illegible
const SMALL = 0.75; // and below which those of the lit nodes are written larger
const LEGIBLE = 1.3;
const MOST_LIT = 1500;
const isLarge = data.names.length + data.tails.length > 1200;

const order = data.order.filter(nodeElement);
const edgesAt = data.names.map(() => []);
data.tails.forEach((tail, edge) => {
  for (const end of new Set([tail, data.heads[edge]])) edgesAt[end].push(edge);
});
for (const i of order) {
  nodeElement(i).setAttribute("tabindex", 0);
  nodeElement(i).setAttribute("aria-label", data.names[i]);
}
for (const edge of data.crossed) edgeElement(edge)?.classList.add("crossed");

// The view: the point at the stage's top left corner, and pixels to the point.
let view, painted, settling, isFitted;
const fitScale = () =>
  0.96 * Math.min(stage.clientWidth / data.size[0], stage.clientHeight / data.size[1], 2.5) || 1;
const toScreen = ([x, y]) => [(x - view.x) * view.scale, (y - view.y) * view.scale];

function paint() {
  painted = view;
  const box = [view.x, view.y, stage.clientWidth / view.scale, stage.clientHeight / view.scale];
  for (const svg of [picture, light]) svg.setAttribute("viewBox", box.join(" "));
  sheet.style.transform = "";
  sheet.classList.toggle("far", view.scale < FAR);
  cull(box);
  lightUp();
}

// Once any label is turned, Chromium spends a second a frame on thousands of things out of view.
// So those are hidden, and so are illegible labels. An emptied node can still take the focus.
const PARTS = "path, ellipse, polygon, polyline, text";
const parts = !isLarge ? [] : [...picture.querySelectorAll(`.node :is(${PARTS}), .edge, .edge text`)].map(extent);

function extent(element) {
  const number = (key) => Number(element.getAttribute(key));
  if (element.tagName === "text") {
    const size = number("font-size"), reach = size * element.textContent.length;
    return { element, x: number("x"), y: number("y"), across: reach, down: reach, size };
  }
  const { x, y, width, height } = element.getBBox();
  return { element, x: x + width / 2, y: y + height / 2, across: width / 2, down: height / 2, size: Infinity };
}

function cull([left, top, width, height]) {
  for (const { element, x, y, across, down, size } of parts) {
    const isShown = size * view.scale > 10 * FAR &&
      Math.abs(x - left - width / 2) < 0.6 * width + across &&
      Math.abs(y - top - height / 2) < 0.6 * height + down;
    element.classList.toggle("culled", !isShown);
  }
}

// A large picture is slow to paint, so during a gesture its last painting is moved instead.
function look(next) {
  view = next;
  isFitted = false;
  clearTimeout(settling);
  if (!isLarge || !painted) return paint();
  const [x, y] = toScreen([painted.x, painted.y]);
  sheet.style.transform = `translate(${x}px, ${y}px) scale(${view.scale / painted.scale})`;
  settling = setTimeout(paint, 150);
}

function centre([x, y], scale) {
  look({ x: x - stage.clientWidth / 2 / scale, y: y - stage.clientHeight / 2 / scale, scale });
}

function fit() {
  centre(data.size.map((side) => side / 2), fitScale());
  isFitted = true;
}

function zoom(factor, [x, y] = [stage.clientWidth / 2, stage.clientHeight / 2]) {
  const scale = Math.min(Math.max(view.scale * factor, fitScale() / 2), 20);
  const shift = 1 / view.scale - 1 / scale;
  look({ x: view.x + x * shift, y: view.y + y * shift, scale });
}

function pan(x, y) {
  look({ ...view, x: view.x - x / view.scale, y: view.y - y / view.scale });
}

// What is lit: the node pointed at, or else the one chosen, or else the matches of the search.
let pointed = -1, chosen = -1, matches = [];

function make(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// Lit things are copied over a veil, which leaves the picture itself alone.
function copy(element) {
  for (const part of element?.querySelectorAll(PARTS) ?? []) {
    if (part.tagName !== "text" || painted.scale >= SMALL) light.append(part.cloneNode(true));
  }
}

function ring(i) {
  if (data.hasRibbons) return make(light, "path", { class: "ring", d: nodeElement(i).querySelector("path").getAttribute("d") });
  const { x, y, width, height } = nodeElement(i).querySelector("ellipse, polygon, path").getBBox();
  const gap = 3 / painted.scale;
  const box = { x: x - gap, y: y - gap, width: width + 2 * gap, height: height + 2 * gap };
  const isRound = nodeElement(i).querySelector("ellipse");
  make(light, "rect", { class: "ring", ...box, rx: isRound ? box.width : gap, ry: isRound ? box.height : gap });
}

// Write names at a legible size, as many as fit.
function tag(nodes) {
  const boxes = [], unit = 1 / painted.scale;
  for (const i of nodes.slice(0, 200)) {
    const [x, y] = data.places[i], text = data.names[i].slice(0, 40);
    const width = 7.5 * text.length * unit, isLeft = x < data.size[0] / 2;
    const left = isLeft ? x - 9 * unit - width : x + 9 * unit;
    if (boxes.some(([l, r, at]) => l < left + width && left < r && Math.abs(at - y) < 14 * unit)) continue;
    boxes.push([left, left + width, y]);
    const style = { "text-anchor": isLeft ? "end" : "start", "font-size": 13 * unit, "stroke-width": 3 * unit };
    make(light, "text", { class: "tag", x: isLeft ? left + width : left, y: y + 4.5 * unit, ...style }, text);
  }
}

function lightUp() {
  const node = pointed >= 0 ? pointed : chosen;
  const edges = node >= 0 ? edgesAt[node] : [];
  const ends = edges.flatMap((edge) => [data.tails[edge], data.heads[edge]]);
  const nodes = node >= 0 ? [...new Set([node, ...ends])] : matches;
  light.replaceChildren();
  for (const edge of edges.slice(0, MOST_LIT)) {
    copy(edgeElement(edge));
    const d = edgeElement(edge)?.querySelector("path").getAttribute("d");
    if (d && !data.hasRibbons) make(light, "path", { class: "trace", d });
  }
  const shown = nodes.filter(nodeElement).slice(0, MOST_LIT);
  for (const i of shown) copy(nodeElement(i));
  for (const i of node >= 0 ? [node] : shown) ring(i);
  if (painted.scale < SMALL) tag(shown);
  describe(node, nodes.slice(1));
}

function describe(node, neighbours) {
  card.hidden = node < 0;
  card.replaceChildren();
  if (node < 0) return;
  make(card, "h2", {}, data.names[node]);
  const names = neighbours.slice(0, 12).map((i) => data.names[i]);
  const list = names.join(", ") + (neighbours.length > names.length ? ", …" : "");
  const noun = neighbours.length === 1 ? "neighbour" : "neighbours";
  make(card, "p", {}, `${neighbours.length} ${noun}${list && ": "}${list}`);
  const facts = make(card, "dl");
  for (const [key, value] of data.facts[node]) {
    make(facts, "dt", {}, key);
    make(facts, "dd", {}, value);
  }
  card.classList.toggle("pinned", node === chosen);
  card.classList.toggle("right", toScreen(data.places[node])[0] < card.offsetWidth + 100);
}

function point(node) {
  if (node === pointed) return;
  pointed = node;
  lightUp();
}

function choose(node) {
  chosen = node;
  pointed = -1;
  lightUp();
}

function onStage(event) {
  const box = stage.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top - stage.clientTop];
}

// The node under the pointer, or else a near one: dots are hard to hit.
function nodeAt(event) {
  let nearest = nodeOf(event.target), least = 10;
  if (nearest >= 0 && view.scale >= FAR) return nearest;
  const [x, y] = onStage(event);
  for (const i of order) {
    const [u, v] = toScreen(data.places[i]), distance = Math.hypot(u - x, v - y);
    if (distance < least) [nearest, least] = [i, distance];
  }
  return nearest;
}

const fingers = new Map();
let dragged = 0;
stage.addEventListener("pointerdown", (event) => {
  if (event.button || card.contains(event.target)) return;
  fingers.set(event.pointerId, onStage(event));
  dragged = 0;
});
addEventListener("pointermove", (event) => {
  const before = fingers.get(event.pointerId), now = onStage(event);
  if (!before) return point(sheet.contains(event.target) || event.target === stage ? nodeAt(event) : -1);
  dragged += Math.hypot(now[0] - before[0], now[1] - before[1]);
  fingers.set(event.pointerId, now);
  const other = [...fingers.values()].find((finger) => finger !== now);
  const reach = ([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1;
  if (other) zoom(reach(now) / reach(before), other);
  else pan(now[0] - before[0], now[1] - before[1]);
});
for (const type of ["pointerup", "pointercancel"]) {
  addEventListener(type, (event) => fingers.delete(event.pointerId));
}
stage.addEventListener("pointerleave", () => point(-1));
stage.addEventListener("dragstart", (event) => event.preventDefault());
stage.addEventListener("click", (event) => {
  if (card.contains(event.target)) return;
  if (dragged > 4) event.preventDefault();
  else choose(nodeAt(event));
});
stage.addEventListener("wheel", (event) => {
  if (card.contains(event.target)) return;
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), onStage(event));
}, { passive: false });

// A focus listener on an SVG element would make that element focusable too.
stage.addEventListener("focusin", (event) => {
  const node = nodeOf(event.target);
  if (node < 0 || fingers.size) return;
  const [x, y] = toScreen(data.places[node]);
  const isInView = x > 0 && y > 0 && x < stage.clientWidth && y < stage.clientHeight;
  if (!isInView) centre(data.places[node], view.scale);
  choose(node);
});

const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const actions = { "+": () => zoom(1.5), "=": () => zoom(1.5), "-": () => zoom(1 / 1.5), 0: fit, "/": () => search.select() };
addEventListener("keydown", (event) => {
  if (event.key === "Escape") choose(-1);
  if (event.target === search || event.ctrlKey || event.metaKey || event.altKey) return;
  const step = STEPS[event.key];
  if (step && event.shiftKey) {
    pan(...(/Left|Right/.test(event.key) ? [-80 * step, 0] : [0, -80 * step]));
  } else if (step && order.length) {
    const next = chosen < 0 ? 0 : (order.indexOf(chosen) + step) % order.length;
    nodeElement(order.at(next)).focus({ preventScroll: true });
  } else if (actions[event.key]) actions[event.key]();
  else return;
  event.preventDefault();
});
for (const [id, key] of [["in", "+"], ["out", "-"], ["fit", "0"]]) $(id).addEventListener("click", actions[key]);
$("mark").addEventListener("change", (event) => picture.classList.toggle("marked", event.target.checked));

// Case and accents do not count. Whole names come first, then parts of names, then attributes.
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const names = data.names.map(plain);
const values = data.facts.map((facts) => plain(facts.map(([, value]) => value).join("\n")));
search.addEventListener("input", () => {
  const words = plain(search.value.trim());
  const tests = [(i) => names[i] === words, (i) => names[i].includes(words), (i) => values[i].includes(words)];
  matches = words ? [...new Set(tests.flatMap((test) => order.filter(test)))] : [];
  const count = matches.length;
  $("found").value = !words ? "" : count ? `${count} found; Enter goes to ${count > 1 ? "each" : "it"}` : "No match";
  choose(-1);
});
search.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !matches.length) return;
  const at = matches.indexOf(chosen);
  const node = matches.at((event.shiftKey ? Math.max(at, 0) - 1 : at + 1) % matches.length);
  $("found").value = `${matches.indexOf(node) + 1} of ${matches.length}`;
  if (!isFitted || view.scale < SMALL) centre(data.places[node], Math.max(view.scale, LEGIBLE));
  choose(node);
});

fit();
new ResizeObserver(() => {
  if (isFitted) fit();
  paint();
}).observe(stage);
