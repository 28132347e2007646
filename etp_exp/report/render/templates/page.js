// Sorting, filtering and the charts. Names come from the page as text, and stay text.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const json = (element) => JSON.parse(element.textContent);
const { labels, colours } = json(document.getElementById("algorithms"));
const hiding = document.head.appendChild(document.createElement("style"));
const redraws = [];
let hidden = new Set();

// Figures come before text, and a cell with neither comes last in both directions.
function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  const collator = new Intl.Collator("en", { numeric: true });
  const keyed = [...body.rows].map((row) => {
    const { dataset: { key }, textContent: text } = row.cells[heading.cellIndex];
    return { row, text, value: Number(key), kind: key ? 0 : /^(–|$)/.test(text) ? 2 : 1 };
  });
  const compare = (a, b) => (a.kind ? collator.compare(a.text, b.text) : a.value - b.value);
  keyed.sort((a, b) => a.kind - b.kind || sign * compare(a, b));
  body.append(...keyed.map(({ row }) => row));
  for (const each of heading.parentElement.cells) each.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
}

function filter() {
  hidden = new Set(all(".filter input:not(:checked)").map((box) => box.value));
  hiding.textContent = [...hidden].map((name) => `.${name} { display: none; }`).join("\n");
  for (const redraw of redraws) redraw();
}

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

// Over more than two decades, labels between the powers of ten would overlap.
function timeAxis(curves) {
  const times = curves.flatMap((curve) => curve.x).filter((x) => x > 0);
  const wide = times.reduce((a, b) => Math.max(a, b), 0) > 100 * times.reduce((a, b) => Math.min(a, b), Infinity);
  return { type: "log", minorloglabels: "complete", ...(wide ? { dtick: 1 } : {}) };
}

function traces(curve, shift, view) {
  const { algorithm, x, y, low, high } = curve;
  const color = colours[algorithm % colours.length];
  const dash = ["solid", "dash", "dot", "dashdot"][algorithm % 4];
  const shifted = (values) => values.map((value) => (value === null ? null : value + shift));
  const shared = { x, mode: "lines", legendgroup: `a${algorithm}` };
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

function draw(figure, view) {
  const shown = (algorithm) => !hidden.has(`a${algorithm}`);
  const curves = view.curves.filter((curve) => shown(curve.algorithm));
  const { shift, axis } = valueAxis(view, curves);
  const absent = view.absent.filter(([algorithm]) => shown(algorithm));
  const chart = figure.querySelector(".chart");
  figure.querySelector(".absent").textContent =
    absent.map(([algorithm, reason]) => `${labels[algorithm]}: ${reason}.`).join(" ");
  Plotly.react(chart, curves.flatMap((curve) => traces(curve, shift, view)), {
    xaxis: { title: { text: view.x }, visible: curves.length > 0, ...timeAxis(curves) },
    yaxis: { title: { text: view.y }, zeroline: false, visible: curves.length > 0, ...axis },
    annotations: curves.length ? [] : [{ text: "Nothing to draw", showarrow: false, xref: "paper", yref: "paper" }],
    margin: { t: 30, r: 10, b: 50, l: 70 }, showlegend: true, hovermode: "closest", hoverdistance: 60,
  }, { responsive: true, displaylogo: false, showSendToCloud: false, typesetMath: false });
}

function loadPlotly() {
  const { textContent } = document.getElementById("plotly");
  document.head.append(Object.assign(document.createElement("script"), { textContent }));
}

// Plotly is run, and a chart drawn, only when one comes into view, so that the page opens quickly.
const watcher = new IntersectionObserver((entries) => {
  for (const { target: figure } of entries.filter((entry) => entry.isIntersecting)) {
    const views = json(figure.querySelector("script"));
    const choice = figure.querySelector("select");
    const redraw = () => figure.offsetParent && draw(figure, views[choice?.selectedIndex ?? 0]);
    watcher.unobserve(figure);
    if (!window.Plotly?.react) loadPlotly();
    choice?.addEventListener("change", redraw);
    redraws.push(redraw);
    redraw();
  }
}, { rootMargin: "200px" });

// A wide table shrinks a little before it scrolls.
const fitter = new ResizeObserver((entries) => {
  for (const { target: box, contentRect: { width } } of entries) {
    if (!width || box.fitted === width) continue;
    const table = box.firstElementChild;
    box.fitted = width;
    requestAnimationFrame(() => {
      table.style.zoom = 1;
      if (box.scrollWidth > Math.ceil(width)) table.style.zoom = Math.max(0.72, 0.97 * width / box.scrollWidth);
    });
  }
});

for (const box of all(".scroll")) fitter.observe(box);
for (const chart of all(".chart")) watcher.observe(chart.closest("figure"));
for (const button of all("th button")) button.addEventListener("click", () => sortBy(button.parentElement));
for (const box of all(".filter input")) box.addEventListener("change", filter);
filter();
