// What the floor plan and the Gantt strip share. Names only ever go into textContent, so they stay text.

function draw(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text) element.textContent = text;
  return parent.appendChild(element);
}

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function shortened(name, pixels) {
  const letters = [...name], most = Math.max(Math.floor(pixels / 6.8), 2);
  const tail = most > 6 ? 2 : 0; // copies and machines often differ only at the end
  return letters.length <= most ? name : [...letters.slice(0, most - 1 - tail), "…", ...letters.slice(letters.length - tail)].join("");
}

function legsOf(scene) {
  return scene.legs.map(([part, state, place, target, begin, end]) => ({ part, state, place, target, begin, end }));
}

const isRobots = (leg) => leg.state === "carried" || leg.state === "fetching";
const isMembers = (leg) => leg.state === "runs" || leg.state === "sets_up" || leg.state === "carries";

// The unit or member that serves a repetition, counted from 1, and its row.
const numberAt = ([, first, size, phase], repetition) => first + ((((phase + repetition) % size) + size) % size);
const rowAt = (scene, spot, repetition) => spot[0] + (scene.rows[spot[0]].counted ? 0 : numberAt(spot, repetition) - 1);

// As `set_name` in engine/model/wording.py.
function setName(repetition, brief = false) {
  if (repetition >= 0) return `set ${repetition + 1}`;
  return brief ? "earlier" : repetition === -1 ? "earlier set" : `${-repetition} sets earlier`;
}

// The first and the last repetition of a leg that ends after `from` and begins no later than `to`.
function repetitions(scene, leg, from, to) {
  const slack = 1e-9; // so that a moment at which something changes counts as after the change
  if (!scene.cyclic) {
    const margin = slack * scene.period;
    return leg.end > from + margin && leg.begin <= to + margin ? [0, 0] : [0, -1];
  }
  const first = Math.floor((from - leg.end) / scene.period + slack) + 1;
  return [scene.startUp ? Math.max(first, 0) : first, Math.floor((to - leg.begin) / scene.period + slack)];
}

function rounded(time) {
  return String(+(time < 1 ? time.toPrecision(3) : time.toFixed(2)));
}
