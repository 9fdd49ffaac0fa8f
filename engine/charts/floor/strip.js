// The Gantt chart under the floor plan. It is drawn once: only the cursor moves.

const PALE = { setup: 0.3, preparing: 0.3, sets_up: 0.3, blocked: 0.5, unattended: 0.12 };
const THICKNESS = { processing: 0.8, runs: 0.8, carried: 0.8, fetching: 0.25 };

// How many of the legs are under way: at time 0, and after each change before `end`.
function levels(scene, legs, end) {
  const changes = [];
  let count = 0;
  for (const leg of legs) {
    const [first, last] = repetitions(scene, leg, 0, 0);
    count += Math.max(last - first + 1, 0);
    for (const [moment, change] of [[leg.begin, 1], [leg.end, -1]]) {
      const [from, to] = repetitions(scene, { begin: moment, end: moment }, 0, end);
      for (let repetition = from; repetition <= to; repetition++) changes.push([moment + repetition * scene.period, change]);
    }
  }
  changes.sort((a, b) => a[0] - b[0]);
  const found = [[0, count]];
  for (const [time, change] of changes) {
    if (time - found.at(-1)[0] > 1e-9 * scene.period) found.push([time, found.at(-1)[1]]);
    found.at(-1)[1] += change;
  }
  return found;
}

// Gives where the time axis begins and how long it is, in pixels.
function ganttStrip(svg, scene, legs, width) {
  svg.replaceChildren();
  const drawn = scene.rows.filter((row) => row.kind !== "station"), names = drawn.map((row) => row.name);
  const lineOf = scene.rows.map((row) => drawn.indexOf(row)), robot = scene.rows.findIndex((row) => row.kind === "robot");
  const left = Math.min(16 + 7 * Math.max(...names.map((name) => name.length)), 150), length = width - left - 24;
  const height = Math.max(14, Math.min(30, 220 / names.length)), bottom = names.length * height + 4;
  const end = scene.cycles * scene.period, x = (time) => left + (length * Math.min(Math.max(time, 0), end)) / end;
  svg.setAttribute("height", bottom + 20);
  names.forEach((name, row) => draw(svg, "text", { class: "row", x: left - 8, y: 4 + (row + 0.5) * height }, shortened(name, left - 10)));
  for (let cycle = 0; cycle <= scene.cycles; cycle += Math.ceil((scene.cycles * 60) / length)) {
    const time = cycle * scene.period;
    draw(svg, "line", { class: "boundary", x1: x(time), x2: x(time), y1: 0, y2: bottom });
    draw(svg, "text", { class: "faint", x: x(time), y: bottom + 10 }, rounded(time));
  }
  const held = legs.filter((leg) => leg.state !== "waiting"), isCounted = (leg) => !isRobots(leg) && scene.rows[leg.place[0]].counted;
  scene.rows.forEach(({ counted, room }, row) => {
    if (!counted) return;
    const steps = levels(scene, held.filter((leg) => isCounted(leg) && leg.place[0] === row), end), foot = 4 + (lineOf[row] + 0.9) * height;
    const full = room || steps.reduce((most, [, count]) => Math.max(most, count), 1);
    const outline = steps.map(([time, count]) => `H${x(time)}V${foot - (0.8 * height * count) / full}`).join("");
    draw(svg, "rect", { class: "frame", x: left, y: foot - 0.8 * height, width: length, height: 0.8 * height });
    draw(svg, "path", { class: "level", d: `M${left} ${foot}${outline}H${x(end)}V${foot}Z` });
  });
  for (const leg of held.filter((leg) => !isCounted(leg))) {
    const part = scene.parts[leg.part], thickness = (THICKNESS[leg.state] ?? 0.5) * height;
    const fill = leg.state === "fetching" ? "#8a8f98" : part.colour, [first, last] = repetitions(scene, leg, 0, end);
    for (let repetition = first; repetition <= last; repetition++) {
      const from = x(leg.begin + repetition * scene.period), size = x(leg.end + repetition * scene.period) - from;
      if (size <= 0) continue;
      const y = 4 + (lineOf[isRobots(leg) ? robot : rowAt(scene, leg.place, repetition)] + 0.5) * height;
      draw(svg, "rect", { class: size > 5 ? "wide" : "narrow", x: from, y: y - thickness / 2, width: size, height: thickness, fill, "fill-opacity": PALE[leg.state] ?? 1 });
      const labels = scene.cyclic ? [`${part.job}, ${setName(repetition)}`, `${part.job}, ${setName(repetition, true)}`, setName(repetition, true)] : [part.job];
      const label = leg.state === "processing" && height >= 16 && labels.find((label) => 6.2 * label.length + 4 < size);
      if (label) draw(svg, "text", { x: from + size / 2, y }, label).style.fill = part.ink;
    }
  }
  return { left, length };
}
