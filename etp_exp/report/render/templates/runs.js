// The runs behind a cell. Their list has an address, so Back returns to it from a record.
const runsDialog = document.querySelector("dialog");
let runLists;

function runRow(list, [seed, result, seconds, ...ends]) {
  const links = ["record", "timetable"].map((textContent, at) => (
    ends[at] === null ? "" : make("a", { textContent, href: list.starts[at] + ends[at] })
  ));
  const row = make("tr");
  for (const content of [seed, result, seconds ?? "", ...links]) row.insertCell().append(content);
  return row;
}

function showRuns() {
  const number = location.hash.match(/^#runs-(\d+)$/)?.[1];
  const list = number && (runLists ??= json(document.getElementById("run-lists")))[number];
  if (!list) return runsDialog.close();
  runsDialog.querySelector("h3").textContent = list.title;
  runsDialog.querySelector("tbody").replaceChildren(...list.runs.map((run) => runRow(list, run)));
  if (!runsDialog.open) runsDialog.showModal();
}

runsDialog.addEventListener("close", () => {
  if (runsDialog.open || !location.hash.startsWith("#runs-")) return;
  history.replaceState(null, "", location.href.split("#")[0]);
});
runsDialog.addEventListener("click", ({ target }) => target === runsDialog && runsDialog.close());
addEventListener("hashchange", showRuns);
addEventListener("pageshow", showRuns);
