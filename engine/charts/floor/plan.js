// The floor from above: a box for each machine, with its buffer and the robot's rail below it.

const STATE_WORDS = { idle: "Idle", processing: "Working", blocked: "Blocked", setup: "Setting up", preparing: "Setting up" };
const BOX = { top: 22, height: 62, narrowest: 112, widest: 210, gap: 14 };
const TRAY = 32, RAIL = 46, SMALL_TOKEN = 30;

// Draws what stands still, and gives a function that shows any moment.
function floorPlan(svg, scene, legs, pixels) {
  svg.replaceChildren();
  const zoom = Math.min(Math.max(pixels / (scene.places.length * BOX.widest), 1), 1.6), width = pixels / zoom;
  const rows = Math.ceil(scene.places.length / Math.max(Math.floor(width / BOX.narrowest), 1));
  const columns = Math.ceil(scene.places.length / rows);
  const cell = Math.min(width / columns, BOX.widest), inner = cell - BOX.gap, left = (width - columns * cell) / 2;
  const trayY = BOX.top + BOX.height + 4 + TRAY / 2;
  const railY = trayY + (scene.buffers ? TRAY / 2 : -TRAY / 2) + RAIL / 2;
  const rowHeight = railY + (scene.robot ? RAIL / 2 : -RAIL / 2) + 8;
  const tokenWidth = Math.min(inner - 14, 130), trayRoom = Math.floor((inner - 4) / (SMALL_TOKEN + 2));
  svg.setAttribute("height", rows * rowHeight * zoom);
  svg.setAttribute("viewBox", `0 0 ${width} ${rows * rowHeight}`);
  for (let row = 0; scene.robot && row < rows; row++) {
    const y = row * rowHeight + railY;
    draw(svg, "line", { class: "rail", x1: left + BOX.gap, x2: width - left - BOX.gap, y1: y, y2: y });
  }
  const places = scene.places.map(drawPlace);
  const robot = scene.robot && drawRobot();
  const moves = legs.filter(isRobots).sort((a, b) => a.begin - b.begin || a.end - b.end);
  let tokens = new Map();

  function drawPlace({ name, station }, index) {
    const x = left + ((index % columns) + 0.5) * cell, y = Math.floor(index / columns) * rowHeight;
    const group = draw(svg, "g", { class: station ? "station" : "machine", transform: `translate(${x} ${y})` });
    draw(group, "title", {}, name);
    draw(group, "text", { class: "name", y: 10 }, shortened(name, inner * 0.9));
    draw(group, "rect", { class: "box", x: -inner / 2, y: BOX.top, width: inner, height: BOX.height, rx: 8 });
    if (station) {
      draw(group, "text", { class: "faint", y: BOX.top + BOX.height / 2 }, "station");
      return { x, y };
    }
    const progress = draw(group, "rect", { class: "progress", x: 7 - inner / 2, y: BOX.top + BOX.height - 8, height: 4, rx: 2 });
    const word = draw(group, "text", { class: "word", y: BOX.top + 43 });
    if (!scene.buffers) return { x, y, group, progress, word };
    draw(group, "rect", { class: "tray", x: -inner / 2, y: trayY - TRAY / 2, width: inner, height: TRAY, rx: 6 });
    return { x, y, group, progress, word, trayWord: draw(group, "text", { class: "faint", y: trayY }) };
  }

  function drawRobot() {
    const group = draw(svg, "g", { class: "robot" });
    draw(group, "rect", { x: -tokenWidth / 2 - 5, y: -17, width: tokenWidth + 10, height: 34, rx: 17 });
    draw(group, "text", { class: "word" }, "Robot");
    return group;
  }

  // On the move that began last, or where that move ended.
  function robotAt(time) {
    let latest = { leg: moves[0], since: Infinity, share: 0 };
    for (const leg of moves) {
      const [first, last] = repetitions(scene, leg, -Infinity, time);
      const since = time - leg.begin - last * scene.period, length = leg.end - leg.begin;
      if (first <= last && since <= latest.since) latest = { leg, since, share: length ? Math.min(since / length, 1) : 1 };
    }
    const from = places[latest.leg.place], to = places[latest.leg.target];
    return { x: from.x + latest.share * (to.x - from.x), y: from.y + latest.share * (to.y - from.y) + railY };
  }

  function showToken(shown, { leg, repetition }, x, y, size) {
    const key = `${leg.part} ${repetition}`, part = scene.parts[leg.part], number = scene.cyclic ? ` #${repetition}` : "";
    let token = tokens.get(key);
    if (!token) {
      token = draw(svg, "g", { class: "token" });
      draw(token, "title", {}, part.name + number);
      draw(token, "rect", { y: -12, height: 24, rx: 12, fill: part.colour });
      draw(token, "text").style.fill = part.ink;
    }
    const [, shape, label] = token.children;
    token.dataset.state = leg.state;
    token.style.transform = `translate(${x}px, ${y}px)`;
    shape.setAttribute("x", -size / 2);
    shape.setAttribute("width", size);
    write(label, size < 64 && number ? number : shortened(part.name, size - 6 - 6.8 * number.length) + number);
    shown.set(key, token);
  }

  function showBuffer(shown, place, waiting, count) {
    const listed = count > trayRoom ? trayRoom - 1 : count, slots = Math.min(count, trayRoom);
    const size = Math.min((inner - 6) / Math.max(slots, 1) - 2, tokenWidth);
    const x = (slot) => (slot - (slots - 1) / 2) * (size + 2);
    waiting.sort((a, b) => a.since - b.since).slice(0, listed).forEach((stay, slot) => showToken(shown, stay, place.x + x(slot), place.y + trayY, size));
    place.trayWord.setAttribute("x", count ? x(listed) : 0);
    write(place.trayWord, count > listed ? `+${count - listed}` : count ? "" : "buffer");
  }

  // Gives the number of parts in the shop.
  return function show(time) {
    const shown = new Map(), at = robot && robotAt(time);
    const now = places.map(() => ({ state: "idle", share: 0, waiting: [], count: 0 }));
    let parts = 0;
    for (const leg of legs) {
      const [first, last] = repetitions(scene, leg, time, time), here = now[leg.place], place = places[leg.place];
      if (first > last || leg.state === "fetching") continue;
      const stay = (repetition) => ({ leg, repetition, since: leg.begin + repetition * scene.period });
      if (leg.state !== "preparing") parts += last - first + 1;
      if (leg.state === "waiting") {
        here.count += last - first + 1;
        for (let repetition = first; repetition <= Math.min(last, first + trayRoom); repetition++) here.waiting.push(stay(repetition));
      } else if (leg.state === "carried") {
        showToken(shown, stay(first), at.x, at.y, tokenWidth);
      } else {
        here.state = leg.state;
        here.share = Math.max(time - stay(first).since, 0) / (leg.end - leg.begin);
        if (leg.state !== "preparing") showToken(shown, stay(first), place.x, place.y + BOX.top + 20, tokenWidth);
      }
    }
    places.forEach((place, index) => {
      if (!place.group) return;
      const { state, share, waiting, count } = now[index];
      place.group.dataset.state = state;
      place.progress.setAttribute("width", share * (inner - 14));
      write(place.word, STATE_WORDS[state]);
      if (place.trayWord) showBuffer(shown, place, waiting, count);
    });
    if (robot) robot.setAttribute("transform", `translate(${at.x} ${at.y})`);
    for (const [key, token] of tokens) if (!shown.has(key)) token.remove();
    tokens = shown;
    return parts;
  };
}
