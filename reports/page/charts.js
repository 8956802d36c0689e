const content = JSON.parse(document.getElementById("content").textContent);

// Draws a chart as wide as its place on the page. Vega writes into the rows that it is given, so it gets a copy.
async function draw(place, spec) {
  const options = { actions: false, renderer: "svg" };
  const fitted = { ...structuredClone(spec), width: "container" };
  if (fitted.config?.legend) fitted.config.legend.columns = Math.max(2, Math.floor(place.clientWidth / 110));
  const drawn = await vegaEmbed(place, fitted, options);
  // Vega shows a line's tooltip only at its corners, and a train's line is the same train all along.
  drawn.view.addEventListener("pointermove", (event, item) => {
    if (item?.mark?.marktype === "line" && item.tooltip) drawn.view.tooltip()(null, event, item, item.tooltip);
  });
  return drawn;
}

async function drawFigures() {
  for (const place of document.querySelectorAll("[data-chart]")) {
    const { view } = await draw(place, content.charts[place.dataset.chart]);
    const buttons = place.parentElement.querySelectorAll("[data-zooms] button");
    for (const button of buttons) button.addEventListener("click", () => zoom(view, button.dataset));
    await new Promise((resume) => setTimeout(resume)); // Lets the page answer between two large charts.
  }
}

function zoom(view, { zoom, pan }) {
  const [from, to] = view.scale("x").domain();
  const middle = (from + to) / 2 + (to - from) * Number(pan ?? 0);
  const half = Math.max(3, ((to - from) / 2) * Number(zoom ?? 1));
  view.signal("zoom_time", zoom || pan ? [middle - half, middle + half] : null).runAsync();
}
