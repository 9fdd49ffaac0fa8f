// Draws each chart of the report, with buttons that save it as a picture.
for (const chart of document.querySelectorAll(".chart")) {
  const { data, layout } = JSON.parse(chart.dataset.figure);
  const axis = { automargin: true, ticklabelstandoff: 6, gridcolor: "#e6e8eb" };
  layout.template = { layout: { font: { family: "system-ui, sans-serif" }, xaxis: axis, yaxis: axis } };
  const save = (format, icon) => ({
    name: `Save as ${format.toUpperCase()}`,
    icon,
    click: () => Plotly.downloadImage(chart, { format, filename: chart.id, scale: format === "png" ? 2 : 1 }),
  });
  const modeBarButtons = [[save("png", Plotly.Icons.camera), save("svg", Plotly.Icons.disk)], ["zoom2d", "pan2d", "resetScale2d"]];
  Plotly.newPlot(chart, data, layout, { responsive: true, displaylogo: false, showSendToCloud: false, modeBarButtons });
}
