// The page shows the week that its address names, or else those whose names match the search.
// Printing gives what is shown.
const search = document.querySelector("input");
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const weeks = [...document.querySelectorAll("nav .names a")].map((link) => (
  { link, name: plain(link.textContent), block: document.getElementById(link.hash.slice(1)) }
));

function show() {
  const words = plain(search.value).split(/\s+/).filter(Boolean);
  const chosen = weeks.find((week) => week.link.hash === location.hash);
  for (const week of weeks) {
    week.link.hidden = !words.every((word) => week.name.includes(word));
    week.block.hidden = chosen ? week !== chosen : week.link.hidden;
  }
  for (const group of document.querySelectorAll("section, nav .names")) {
    group.hidden = !group.querySelector(":is(.week, a):not([hidden])");
  }
  const narrowed = Boolean(chosen) || words.length > 0;
  document.body.classList.toggle("narrowed", narrowed);
  document.getElementById("all").hidden = !narrowed;
  document.getElementById("none").hidden = weeks.some((week) => !week.link.hidden);
}

search.addEventListener("input", () => {
  if (location.hash) history.pushState(null, "", "#");
  show();
});
document.getElementById("all").addEventListener("click", () => {
  search.value = "";
  show();
});
for (const week of weeks) {
  week.block.querySelector("button").addEventListener("click", () => {
    location.hash = week.link.hash;
    show();
    print();
  });
}
addEventListener("hashchange", show);
addEventListener("pageshow", show);
