// Paper cannot scroll. A table that is too wide shrinks a little, or else is printed in parts.
const PAPER_WIDTH = 670; // pixels: A4 within a browser's usual margins
const SMALLEST_ZOOM = 0.75;

// The columns at which the parts start. Those before the first name the rows, and are in each part.
// A group of columns is split only if it fills a part.
function partStarts(table) {
  const headings = [...table.tHead.lastElementChild.cells];
  const widths = headings.map((cell) => cell.getBoundingClientRect().width);
  const starts = [headings[1].matches(".left") ? 2 : 1];
  const names = widths.slice(0, starts[0]).reduce((a, b) => a + b);
  const groupStarts = [0];
  for (const cell of table.rows[0].cells) groupStarts.push(groupStarts.at(-1) + cell.colSpan);
  for (let column = starts[0], used = names; column < widths.length; column++) {
    used += widths[column];
    if (used <= PAPER_WIDTH || column === starts.at(-1)) continue;
    const group = groupStarts.findLast((start) => start <= column);
    starts.push(group > starts.at(-1) ? group : column);
    column = starts.at(-1) - 1;
    used = names;
  }
  return starts;
}

function tablePart(table, names, start, end) {
  const part = make("table", { className: "part" });
  for (const section of table.children) {
    const copy = part.appendChild(section.cloneNode());
    for (const row of section.rows) {
      const line = copy.appendChild(row.cloneNode());
      let column = 0;
      for (const cell of row.cells) {
        const overlap = (from, to) => Math.max(Math.min(column + cell.colSpan, to) - Math.max(column, from), 0);
        const colSpan = overlap(0, names) + overlap(start, end);
        if (colSpan) line.append(Object.assign(cell.cloneNode(true), { colSpan }));
        column += cell.colSpan;
        if (column >= end) break;
      }
    }
  }
  return part;
}

addEventListener("beforeprint", () => {
  document.body.classList.add("on-paper", "measuring");
  const zooms = all(".scroll table:not(.part, .in-parts)").map((table) => [table, PAPER_WIDTH / table.offsetWidth]);
  const split = zooms.filter(([, zoom]) => zoom < SMALLEST_ZOOM).map(([table]) => [table, partStarts(table)]);
  for (const [table, zoom] of zooms) if (zoom < 1 && zoom >= SMALLEST_ZOOM) table.style.setProperty("--paper-zoom", zoom);
  for (const [table, starts] of split) {
    table.after(...starts.map((start, at) => tablePart(table, starts[0], start, starts[at + 1] ?? Infinity)));
    table.classList.add("in-parts");
  }
  document.body.classList.remove("measuring");
  for (const chart of charts) chart.draw(PAPER_WIDTH);
});

addEventListener("afterprint", () => {
  document.body.classList.remove("on-paper");
  for (const part of all("table.part")) part.remove();
  for (const table of all(".scroll table")) {
    table.classList.remove("in-parts");
    table.style.removeProperty("--paper-zoom");
  }
  for (const chart of charts) chart.draw();
});
