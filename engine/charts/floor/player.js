// Play, pause and seek. Gives a function that ends it all.
function playFloor(root, scene) {
  const [play, step, speed, clock, count, plan, slider, timeline, strip, cursor] =
    ["play", "step", "speed", "time", "count", "plan", "slider", "timeline", "strip", "cursor"].map((name) => root.querySelector(`.${name}`));
  const legs = legsOf(scene), end = scene.cycles * scene.period, cap = scene.rows.find((row) => row.kind === "cap");
  // At normal speed, about one change a second on a small shop, and a cycle in 6 to 40 seconds.
  const pace = scene.period / Math.min(Math.max(legs.length * 0.6, 6), 40);
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(scene.period)));
  let time = Math.min(+slider.value, end), frame = 0, width = 0, axis, showPlan;

  function layOut() {
    if (!timeline.clientWidth || timeline.clientWidth === width) return;
    width = timeline.clientWidth;
    showPlan = floorPlan(plan, scene, legs, width);
    axis = ganttStrip(strip, scene, legs, width);
    Object.assign(slider.style, { marginLeft: `${axis.left - 8}px`, width: `${axis.length + 16}px` }); // the thumb is 16 wide
    show(time);
  }

  function finishedBy(time) {
    const spans = scene.parts.map((part) => repetitions(scene, { begin: part.exit, end: part.exit }, 0, time));
    return spans.reduce((sum, [first, last]) => sum + Math.max(last - first + 1, 0), 0);
  }

  function show(moment) {
    time = Math.min(Math.max(moment, 0), end);
    if (!axis) return;
    const cycle = scene.cyclic ? ` · cycle ${Math.min(Math.floor(time / scene.period + 1e-9) + 1, scene.cycles)}` : "";
    write(clock, `Time ${frame ? time.toFixed(decimals) : rounded(time)} ${scene.unit}`.trim() + cycle);
    write(count, `${scene.lots ? "Lots in" : "In"} the shop: ${showPlan(time)}${cap ? ` of ${cap.room}` : ""} · Finished: ${finishedBy(time)}`);
    slider.value = time;
    cursor.style.transform = `translateX(${axis.left + (axis.length * time) / end}px)`;
  }

  function run(on) {
    cancelAnimationFrame(frame);
    let before;
    const tick = (now) => {
      const seconds = Math.min((now - (before ?? now)) / 1000, 0.25); // a hidden tab does not jump ahead
      before = now;
      frame = requestAnimationFrame(tick);
      show(time + seconds * pace * speed.value);
      if (time >= end) run(false);
    };
    frame = on ? requestAnimationFrame(tick) : 0;
    plan.classList.toggle("playing", on);
    write(play, on ? "Pause" : "Play");
    show(on && time >= end ? 0 : time);
  }

  function nextEvent() {
    let next = end;
    for (const leg of legs) {
      for (const moment of [leg.begin, leg.end]) {
        const [first, last] = repetitions(scene, { begin: moment, end: moment }, time, end);
        if (first <= last) next = Math.min(next, moment + first * scene.period);
      }
    }
    return next;
  }

  slider.max = end;
  slider.oninput = () => show(+slider.value);
  play.onclick = () => run(!frame);
  step.onclick = () => {
    run(false);
    show(time >= end ? 0 : nextEvent());
  };
  timeline.onpointerdown = timeline.onpointermove = (event) => {
    if (event.buttons === 1) show(((event.clientX - timeline.getBoundingClientRect().left - axis.left) / axis.length) * end);
  };
  const watcher = new ResizeObserver(layOut);
  watcher.observe(timeline);
  run(false);
  return () => {
    cancelAnimationFrame(frame);
    watcher.disconnect();
  };
}
