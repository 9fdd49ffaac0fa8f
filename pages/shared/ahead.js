(({ scripts }) => {
  if (window.rondoAhead) return;
  window.rondoAhead = true;

  setTimeout(async () => {
    // Plotly draws a chart again if any font arrives meanwhile.
    for (const font of ['1em "Source Code Pro"', 'italic 1em "Source Sans"']) document.fonts.load(font).catch(() => {});
    const main = document.querySelector("script[type=module][src]");
    for (const name of main && !navigator.connection?.saveData ? scripts : []) {
      await new Promise((idle) => (window.requestIdleCallback ?? setTimeout)(idle));
      await import(new URL(name, main.src)).catch(() => {});
    }
  }, 1000);

  // Streamlit hands each new chart to Plotly again, with a copy of its template. Plotly takes any copy for a change,
  // and draws everything twice. With the template hidden, it compares the colours and fonts that come of it.
  new MutationObserver(() => {
    for (const { _fullLayout: layout } of document.getElementsByClassName("js-plotly-plot")) {
      if (layout?.template) Object.defineProperty(layout, "template", { enumerable: false });
    }
  }).observe(document.body, { subtree: true, childList: true });
})(DATA);
