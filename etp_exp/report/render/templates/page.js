// Sorting and filtering, and what the other scripts share. Names come from the page as text, and stay text.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const json = (element) => JSON.parse(element.textContent);
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const { labels, colours } = json(document.getElementById("algorithms"));
const hiding = document.head.appendChild(make("style"));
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
  hiding.textContent = [...hidden].map((name) => `.${name} { display: none !important; }`).join("\n");
  for (const chart of drawnCharts()) chart.draw();
}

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
for (const button of all("th button")) button.addEventListener("click", () => sortBy(button.parentElement));
for (const box of all(".filter input")) box.addEventListener("change", filter);
// After Back, the browser restores the boxes late, and sends no event for that.
addEventListener("pageshow", () => setTimeout(filter));
