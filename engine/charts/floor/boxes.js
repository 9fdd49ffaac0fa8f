// What stands on the floor: a box for each station, unit, store and pool. A machine of very many units has one box.

const STATE_WORDS = { idle: "Idle", processing: "Working", blocked: "Blocked", setup: "Setting up", preparing: "Setting up", unattended: "Waiting to start" };
const BOX = { top: 22, height: 62, narrowest: 112, widest: 210, gap: 14 };

// Gives the boxes, and the box of each row. The lanes of a pool share one; the robot and the cap have none.
function boxesOf(scene) {
  const boxes = [];
  const ofRow = scene.rows.map((row, index) => {
    if (row.kind === "robot" || row.kind === "cap") return null;
    const last = boxes.at(-1), whole = row.counted || row.kind === "pool";
    if (row.kind === "pool" && last?.kind === "pool" && last.of === row.of) last.lanes++;
    else boxes.push({ ...row, name: whole ? row.of : row.name, kind: row.kind === "machine" && whole ? "units" : row.kind, row: index, lanes: 1 });
    return boxes.at(-1);
  });
  return { boxes, ofRow };
}

// Gives a function that shows a state, a share of the bar, and how many parts or busy members the box has.
function drawBox(svg, { name: own, kind, room, x, y }, inner) {
  const name = kind === "pool" || kind === "units" ? `${room} × ${own}` : own;
  const group = draw(svg, "g", { class: kind, transform: `translate(${x} ${y})` });
  draw(group, "title", {}, name);
  draw(group, "text", { class: "name", y: 10 }, shortened(name, inner * 0.9));
  draw(group, "rect", { class: "box", x: -inner / 2, y: BOX.top, width: inner, height: BOX.height, rx: kind === "pool" ? 16 : 8 });
  if (kind === "station") {
    draw(group, "text", { class: "faint", y: BOX.top + BOX.height / 2 }, "station");
    return () => {};
  }
  const progress = draw(group, "rect", { class: "progress", x: 7 - inner / 2, y: BOX.top + BOX.height - 8, height: 4, rx: 2 });
  const word = draw(group, "text", { class: "word", y: BOX.top + 43 });
  const words = {
    machine: ({ state }) => STATE_WORDS[state],
    units: ({ taken }) => `${taken} of ${room} in use`,
    store: ({ taken }) => (!taken ? `Empty${room ? `, room for ${room}` : ""}` : !room ? `Holds ${taken}` : `${taken === room ? "Full: " : ""}${taken} of ${room}`),
    pool: ({ taken }) => (room > 1 ? `${room - taken} of ${room} free` : taken ? "Busy" : "Free"),
  }[kind];
  return (now) => {
    const counted = !now.taken ? "idle" : now.taken === room ? "full" : "filling";
    group.dataset.state = kind === "machine" ? now.state : counted;
    progress.setAttribute("width", (kind === "machine" ? now.share : room && kind !== "pool" ? now.taken / room : 0) * (inner - 14));
    write(word, words(now));
  };
}
