// The interactive charts, which Plotly draws.
const MARGIN = { t: 10, r: 18, b: 45, l: 58 };
const PLOT_HEIGHT = 370;

// Plotly reads tags and entities in names.
const plain = (text) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

// Values that differ widely get a logarithmic axis. If 0 is among them, it is that of value + 1.
function valueAxis(view, curves) {
  if (view.shares) return { shift: 0, axis: { range: [-0.02, 1.02], tickformat: ".0%" } };
  const values = curves.flatMap((curve) => curve.y.concat(curve.low ?? [])).filter((y) => y !== null);
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), 0);
  if (high < 10 * Math.max(low, 1)) return { shift: 0, axis: {} };
  if (low > 0) return { shift: 0, axis: { type: "log", dtick: high < 1e3 * low ? "D2" : 1, minorloglabels: "complete" } };
  const ticks = [0, ...Array.from({ length: 36 }, (_, n) => [1, 2, 5][n % 3] * 10 ** Math.floor(n / 3))];
  return { shift: 1, axis: { type: "log", tickvals: ticks.map((y) => y + 1), ticktext: ticks.map(String) } };
}

// As many round times as there is room to label. `range` holds the logarithms of the axis's ends.
function timeTicks([low, high], width) {
  const label = (time) => time.toLocaleString("en", { maximumSignificantDigits: 6, notation: time < 1e4 ? "standard" : "compact" });
  const sequence = (length, item) => Array.from({ length }, (_, at) => item(at));
  const decades = sequence(Math.ceil(high) - Math.floor(low) + 1, (at) => Math.floor(low) + at);
  const choices = [[1, 2, 5], [1, 3]].map((steps) => decades.flatMap((power) => steps.map((step) => step * 10 ** power)));
  for (const stride of [1, 2, 3, 4]) choices.push(decades.filter((power) => power % stride === 0).map((power) => 10 ** power));
  if (high - low < 1) {
    const unit = 10 ** Math.floor(Math.log10(10 ** high - 10 ** low));
    for (const step of [0.2, 0.5, 1, 2, 5].map((factor) => factor * unit)) {
      choices.push(sequence(12, (at) => step * (Math.ceil(10 ** low / step) + at)));
    }
  }
  const place = (time) => width * (Math.log10(time) - low) / (high - low);
  const apart = (a, b) => place(b) - place(a) >= 4 * (label(a).length + label(b).length) + 14;
  const tickvals = choices
    .map((times) => times.filter((time) => place(time) >= 0 && place(time) <= width))
    .filter((times) => times.every((time, at) => at === 0 || apart(times[at - 1], time)))
    .reduce((most, times) => (times.length > most.length ? times : most), []);
  return { tickvals, ticktext: tickvals.map(label) };
}

function traces(curve, shift, view, visible) {
  const { algorithm, x, y, low, high } = curve;
  const color = colours[algorithm];
  const dash = ["solid", "dash", "dot", "dashdot"][algorithm % 4];
  const shifted = (values) => values.map((value) => (value === null ? null : value + shift));
  const shared = { x, visible, mode: "lines", legendgroup: `a${algorithm}`, meta: algorithm };
  const edge = { ...shared, line: { width: 0, shape: "hv" }, hoverinfo: "skip", showlegend: false };
  const band = low ? [
    { ...edge, y: shifted(low.map((value, at) => (high[at] === null ? null : value))) },
    { ...edge, y: shifted(high), fill: "tonexty", fillcolor: `${color}26` },
  ] : [];
  return [...band, {
    ...shared, y: shifted(y), customdata: y, name: plain(labels[algorithm]),
    line: { color, dash, shape: "hv" }, hoverlabel: { namelength: -1 },
    hovertemplate: `%{customdata${view.shares ? ":.1%" : ""}} at %{x}`,
  }];
}

function loadPlotly() {
  if (!window.Plotly?.react) document.head.append(make("script", { textContent: document.getElementById("plotly").textContent }));
}

class Chart {
  muted = new Set(); // the algorithms that a click on the legend has hidden

  constructor(box) {
    this.box = box;
    this.figure = box.closest("figure");
    this.choice = this.figure.querySelector("select");
    this.choice?.addEventListener("change", () => this.draw());
  }

  draw(width = this.figure.clientWidth) {
    if (!this.figure.offsetParent) return;
    loadPlotly();
    const first = !this.views;
    this.views ??= json(this.figure.querySelector("script"));
    this.width = width;
    const view = this.views[this.choice?.selectedIndex ?? 0];
    const shown = (algorithm) => !hidden.has(`a${algorithm}`);
    const curves = view.curves.filter((curve) => shown(curve.algorithm));
    const { shift, axis } = valueAxis(view, curves);
    this.figure.querySelector(".absent").textContent = view.absent
      .filter(([algorithm]) => shown(algorithm))
      .map(([algorithm, reason]) => `${labels[algorithm]}: ${reason}.`).join(" ");
    const visible = (curve) => (this.muted.has(curve.algorithm) ? "legendonly" : true);
    // The legend lies under the plot, and the chart grows by its lines.
    const entry = 60 + 7.5 * Math.max(0, ...curves.map((curve) => labels[curve.algorithm].length));
    const lines = Math.ceil(curves.length / Math.max(Math.floor((width - 40) / entry), 1));
    const margin = { ...MARGIN, b: MARGIN.b + 20 * lines + 12, autoexpand: false };
    const height = Math.min(PLOT_HEIGHT, 0.8 * width) + margin.t + margin.b;
    Plotly.react(this.box, curves.flatMap((curve) => traces(curve, shift, view, visible(curve))), {
      xaxis: { title: { text: plain(view.x), standoff: 6 }, visible: curves.length > 0, type: "log", tickangle: 0 },
      yaxis: { title: { text: plain(view.y) }, zeroline: false, visible: curves.length > 0, ...axis },
      annotations: curves.length ? [] : [{ text: "Nothing to draw", showarrow: false, xref: "paper", yref: "paper" }],
      legend: { orientation: "h", xref: "container", x: 0.03, yref: "container", y: 0, yanchor: "bottom", tracegroupgap: 0, maxheight: 20 * lines + 12 },
      width, height, margin, showlegend: true, hovermode: "closest", hoverdistance: 60,
    }, { displaylogo: false, showSendToCloud: false, typesetMath: false });
    this.labelTimes();
    if (!first) return;
    this.box.on("plotly_relayout", (change) => "xaxis.tickvals" in change || this.labelTimes());
    this.box.on("plotly_restyle", () => {
      for (const { meta, visible } of this.box.data) this.muted[visible === "legendonly" ? "add" : "delete"](meta);
      this.labelTimes();
    });
  }

  labelTimes() {
    const { tickvals, ticktext } = timeTicks(this.box.layout.xaxis.range ?? [0, 1], this.width - MARGIN.l - MARGIN.r);
    Plotly.relayout(this.box, { "xaxis.tickvals": tickvals, "xaxis.ticktext": ticktext });
  }
}

const charts = all(".chart").map((box) => new Chart(box));
const drawnCharts = () => charts.filter((chart) => chart.views);

// Plotly is run, and a chart drawn, only when one comes into view, so that the page opens quickly.
for (const chart of charts) {
  const watcher = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    watcher.disconnect();
    chart.draw();
  }, { rootMargin: "200px" });
  watcher.observe(chart.figure);
}
addEventListener("resize", () => {
  if (document.body.classList.contains("on-paper")) return;
  for (const chart of drawnCharts()) if (chart.width !== chart.figure.clientWidth) chart.draw();
});
