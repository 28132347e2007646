// Paper cannot scroll, so a table that is too wide is printed in parts. Each has the first column.
const PAPER_WIDTH = 670; // pixels: A4 within a browser's usual margins

// The columns at which the parts start. A group of columns is split only if it fills a part.
function partStarts(table) {
  const [first, ...widths] = [...table.tHead.lastElementChild.cells].map((cell) => cell.getBoundingClientRect().width);
  const groupStarts = [0];
  for (const cell of table.rows[0].cells) groupStarts.push(groupStarts.at(-1) + cell.colSpan);
  const starts = [1];
  for (let column = 1, used = first; column <= widths.length; column++) {
    used += widths[column - 1];
    if (used <= PAPER_WIDTH || column === starts.at(-1)) continue;
    const group = groupStarts.findLast((start) => start <= column);
    starts.push(group > starts.at(-1) ? group : column);
    column = starts.at(-1) - 1;
    used = first;
  }
  return starts;
}

function tablePart(table, start, end) {
  const part = make("table", { className: "part" });
  for (const section of table.children) {
    const copy = part.appendChild(section.cloneNode());
    for (const row of section.rows) {
      const line = copy.appendChild(row.cloneNode());
      let column = 0;
      for (const cell of row.cells) {
        const within = Math.max(Math.min(column + cell.colSpan, end) - Math.max(column, start), 0);
        const colSpan = column === 0 ? within + 1 : within;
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
  const tables = all(".scroll table:not(.part, .in-parts)").map((table) => [table, partStarts(table)]);
  for (const [table, starts] of tables.filter(([, starts]) => starts.length > 1)) {
    table.after(...starts.map((start, at) => tablePart(table, start, starts[at + 1] ?? Infinity)));
    table.classList.add("in-parts");
  }
  document.body.classList.remove("measuring");
  for (const chart of charts) chart.draw(PAPER_WIDTH);
});

addEventListener("afterprint", () => {
  document.body.classList.remove("on-paper");
  for (const part of all("table.part")) part.remove();
  for (const table of all("table.in-parts")) table.classList.remove("in-parts");
  for (const chart of charts) chart.draw();
});
