// The Gantt chart under the floor plan. It is drawn once: only the cursor moves.

const PALE = { setup: 0.3, preparing: 0.3, blocked: 0.5 };
const THICKNESS = { processing: 0.8, carried: 0.8, fetching: 0.25 };

// Gives where the time axis begins and how long it is, in pixels.
function ganttStrip(svg, scene, legs, width) {
  svg.replaceChildren();
  const machines = scene.places.filter((place) => !place.station);
  const names = [...machines.map((place) => place.name), ...(scene.robot ? ["Robot"] : [])];
  const rowOf = scene.places.map((place) => machines.indexOf(place));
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
  for (const leg of legs.filter((leg) => leg.state !== "waiting")) {
    const part = scene.parts[leg.part], thickness = (THICKNESS[leg.state] ?? 0.5) * height;
    const y = 4 + ((isRobots(leg) ? names.length - 1 : rowOf[leg.place]) + 0.5) * height;
    const fill = leg.state === "fetching" ? "#8a8f98" : part.colour, [first, last] = repetitions(scene, leg, 0, end);
    for (let repetition = first; repetition <= last; repetition++) {
      const from = x(leg.begin + repetition * scene.period), size = x(leg.end + repetition * scene.period) - from;
      if (size <= 0) continue;
      draw(svg, "rect", { class: size > 5 ? "wide" : "narrow", x: from, y: y - thickness / 2, width: size, height: thickness, fill, "fill-opacity": PALE[leg.state] ?? 1 });
      const labels = scene.cyclic ? [`${part.job} #${repetition}`, `#${repetition}`] : [part.job];
      const label = leg.state === "processing" && height >= 16 && labels.find((label) => 6.2 * label.length + 4 < size);
      if (label) draw(svg, "text", { x: from + size / 2, y }, label).style.fill = part.ink;
    }
  }
  return { left, length };
}
