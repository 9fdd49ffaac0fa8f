// The floor from above. Below each box are the members of pools who work there, its buffer, and the robot's rail.

const CREW = 26, TRAY = 32, RAIL = 46, SMALL_TOKEN = 30, BADGE = 20;

// Draws what stands still, and gives a function that shows any moment.
function floorPlan(svg, scene, legs, pixels) {
  svg.replaceChildren();
  const { boxes, ofRow } = boxesOf(scene), boxAt = (spot, repetition) => ofRow[rowAt(scene, spot, repetition)];
  const zoom = Math.min(Math.max(pixels / (boxes.length * BOX.widest), 1), 1.6), width = pixels / zoom;
  const rows = Math.ceil(boxes.length / Math.max(Math.floor(width / BOX.narrowest), 1));
  const columns = Math.ceil(boxes.length / rows);
  const cell = Math.min(width / columns, BOX.widest), inner = cell - BOX.gap, left = (width - columns * cell) / 2;
  const crew = legs.some((leg) => leg.state === "runs" || leg.state === "sets_up") ? CREW : 0;
  const partY = BOX.top + 20, crewY = BOX.top + BOX.height + 2 + CREW / 2, trayY = BOX.top + BOX.height + 4 + crew + TRAY / 2;
  const railY = trayY + (scene.buffers ? TRAY / 2 : -TRAY / 2) + RAIL / 2;
  const rowHeight = railY + (scene.robot ? RAIL / 2 : -RAIL / 2) + 8;
  const tokenWidth = Math.min(inner - 14, 150), lineRoom = Math.floor((inner - 4) / (SMALL_TOKEN + 2));
  svg.setAttribute("height", rows * rowHeight * zoom);
  svg.setAttribute("viewBox", `0 0 ${width} ${rows * rowHeight}`);
  for (let row = 0; scene.robot && row < rows; row++) {
    const y = row * rowHeight + railY;
    draw(svg, "line", { class: "rail", x1: left + BOX.gap, x2: width - left - BOX.gap, y1: y, y2: y });
  }
  boxes.forEach(place);
  const robot = scene.robot && drawRobot();
  const moves = legs.filter(isRobots).sort((a, b) => a.begin - b.begin || a.end - b.end);
  const layers = { token: draw(svg, "g"), member: draw(svg, "g") };
  let before = new Map(), shown = new Map(); // what moves, by its key

  function place(box, index) {
    Object.assign(box, { x: left + ((index % columns) + 0.5) * cell, y: Math.floor(index / columns) * rowHeight });
    box.show = drawBox(svg, box, inner);
    box.more = draw(svg, "text", { class: "faint", y: box.y + partY });
    box.moreCrew = draw(svg, "text", { class: "faint", y: box.y + crewY });
    if (!scene.buffers || !["machine", "units"].includes(box.kind)) return;
    draw(svg, "rect", { class: "tray", x: box.x - inner / 2, y: box.y + trayY - TRAY / 2, width: inner, height: TRAY, rx: 6 });
    box.tray = draw(svg, "text", { class: "faint", y: box.y + trayY });
  }

  function drawRobot() {
    const group = draw(svg, "g", { class: "robot" });
    draw(group, "rect", { x: -tokenWidth / 2 - 5, y: -17, width: tokenWidth + 10, height: 34, rx: 17 });
    draw(group, "text", { class: "word" }, "Robot");
    return group;
  }

  // On the move that began last, or where that move ended.
  function robotAt(time) {
    let latest = { leg: moves[0], since: Infinity, share: 0, repetition: 0 };
    for (const leg of moves) {
      const [first, last] = repetitions(scene, leg, -Infinity, time);
      const since = time - leg.begin - last * scene.period, length = leg.end - leg.begin;
      if (first <= last && since <= latest.since) latest = { leg, since, share: length ? Math.min(since / length, 1) : 1, repetition: last };
    }
    const from = boxAt(latest.leg.place, latest.repetition), to = boxAt(latest.leg.target, latest.repetition);
    return { x: from.x + latest.share * (to.x - from.x), y: from.y + latest.share * (to.y - from.y) + railY };
  }

  // A rounded label, which glides from where it was last shown.
  function showLabel(kind, key, { title, text, state, height }, x, y, size) {
    let group = before.get(key)?.group;
    if (!group) {
      group = draw(layers[kind], "g", { class: kind });
      draw(group, "title");
      draw(group, "rect", { y: -height / 2, height, rx: height / 2 });
      draw(group, "text");
    }
    const [tip, shape, label] = group.children;
    group.dataset.state = state;
    group.style.transform = `translate(${x}px, ${y}px)`;
    shape.setAttribute("x", -size / 2);
    shape.setAttribute("width", size);
    write(tip, title);
    write(label, text);
    shown.set(key, { group, x, y, size, state });
    return { shape, label };
  }

  function showToken({ leg, repetition }, x, y, size) {
    const part = scene.parts[leg.part], fits = (text) => 6.2 * text.length + 6 <= size;
    const [full, brief] = scene.cyclic ? [setName(repetition), setName(repetition, true)] : [];
    const named = (set) => (set ? `${part.name}, ${set}` : part.name), room = size - 6 - 6.2 * (brief ? brief.length + 2 : 0);
    const cut = !brief ? shortened(part.name, room) : room >= 34 ? `${shortened(part.name, room)}, ${brief}` : fits(brief) ? brief : repetition < 0 ? "old" : `${repetition + 1}`;
    const looks = { title: named(full), text: [named(full), named(brief)].find(fits) ?? cut, state: leg.state, height: 24 };
    const { shape, label } = showLabel("token", `${leg.part} ${repetition}`, looks, x, y, size);
    shape.setAttribute("fill", part.colour);
    label.style.fill = part.ink;
  }

  function showMember({ pool, number, state }, x, y, size) {
    const tail = pool.room > 1 ? ` ${number}` : "", initial = [...pool.name][0];
    const text = size >= 56 ? shortened(pool.name, size - 6 - 6.8 * tail.length) + tail : size > BADGE ? initial + tail.trim() : tail.trim() || initial;
    showLabel("member", `member ${pool.row} ${number}`, { title: pool.name + tail, text, state, height: BADGE }, x, y, size);
  }

  // As many of `count` items as fit side by side. `word` tells how many more there are.
  function showLine(showItem, items, count, box, y, word, empty = "") {
    const listed = Math.min(count > lineRoom ? lineRoom - 1 : count, items.length), slots = listed + (count > listed);
    const size = Math.min((inner - 6) / Math.max(slots, 1) - 2, tokenWidth);
    const x = (slot) => box.x + (slot - (slots - 1) / 2) * (size + 2);
    items.slice(0, listed).forEach((item, slot) => showItem(item, x(slot), box.y + y, size));
    word.setAttribute("x", count ? x(listed) : box.x);
    write(word, count > listed ? `+${count - listed}` : count ? "" : empty);
  }

  function showBox(box, here) {
    const oldest = (a, b) => a.since - b.since;
    box.show(here);
    if (box.kind === "pool") {
      const numbers = Array.from({ length: box.counted ? 0 : box.lanes }, (_, index) => index + 1);
      const free = numbers.filter((number) => !here.busy.has(number)).map((number) => ({ pool: box, number, state: "free" }));
      showLine(showMember, free, box.counted ? 0 : box.room - here.taken, box, partY, box.more);
    } else {
      showLine(showToken, here.parts.sort(oldest), here.parts.length, box, partY, box.more);
      showLine(showMember, here.crew, here.crew.length, box, crewY, box.moreCrew);
    }
    if (box.tray) showLine(showToken, here.waiting.sort(oldest), here.waiting.length, box, trayY, box.tray, "buffer");
  }

  // Gives the number of parts in the shop.
  return function show(time) {
    [before, shown] = [shown, new Map()];
    const blank = () => ({ state: "idle", share: 0, taken: 0, busy: new Set(), parts: [], waiting: [], crew: [] });
    const now = new Map(boxes.map((box) => [box, blank()])), at = robot && robotAt(time), carriers = [];
    let parts = 0;
    for (const leg of legs) {
      const [first, last] = repetitions(scene, leg, time, time);
      if (leg.state === "fetching" || !ofRow[leg.place[0]]) continue;
      for (let repetition = first; repetition <= last; repetition++) {
        const stay = { leg, repetition, since: leg.begin + repetition * scene.period }, box = boxAt(leg.place, repetition), here = now.get(box);
        if (leg.state !== "preparing" && !isMembers(leg)) parts++;
        if (leg.state === "carried") {
          showToken(stay, at.x, at.y, tokenWidth);
        } else if (leg.state === "waiting") {
          here.waiting.push(stay);
        } else if (isMembers(leg)) {
          const member = { pool: box, number: numberAt(leg.place, repetition), state: leg.state, part: `${leg.part} ${repetition}` };
          here.taken++;
          here.busy.add(member.number);
          (leg.state === "carries" ? carriers : now.get(boxAt(leg.target, repetition)).crew).push(member);
        } else {
          here.taken++;
          here.state = leg.state;
          here.share = Math.max(time - stay.since, 0) / (leg.end - leg.begin);
          if (leg.state !== "preparing") here.parts.push(stay);
        }
      }
    }
    for (const [box, here] of now) showBox(box, here);
    for (const member of carriers) { // on the corner of its part, if that is shown and has the room
      const part = shown.get(member.part);
      if (!part || part.size < 2 * BADGE) continue;
      part.badges = (part.badges ?? 0) + 1;
      showMember({ ...member, state: part.state === "carried" ? "carried" : "carries" }, part.x - part.size / 2 + (part.badges - 1) * BADGE, part.y - 12, BADGE);
    }
    if (robot) robot.setAttribute("transform", `translate(${at.x} ${at.y})`);
    for (const [key, { group }] of before) if (!shown.has(key)) group.remove();
    return parts;
  };
}
