"use strict";
const TEXT_COLUMNS = [1, 2];
const BEST_WHEN_LOW = [0, 1, 2, 6];

// All queries but the first come as the text of a noscript element, which the templates have escaped like the rest.
function unpack(query) {
  const packed = query.querySelector(":scope > noscript");
  if (packed) packed.outerHTML = packed.textContent;
}

function reveal(id) {
  const query = document.getElementById(id.split("-")[0]);
  if (!query) return;
  unpack(query);
  const target = document.getElementById(id) || query;
  query.open = target.open = true;
  target.scrollIntoView();
}

function sortBy(heading) {
  const column = heading.cellIndex, body = heading.closest("table").tBodies[0];
  const order = heading.getAttribute("aria-sort");
  const ascends = order ? order === "descending" : BEST_WHEN_LOW.includes(column);
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", ascends ? "ascending" : "descending");
  const number = (row, at) => parseFloat(row.cells[at].textContent.replaceAll(",", ""));
  const texts = new Intl.Collator(undefined, { numeric: true });
  const compare = TEXT_COLUMNS.includes(column)
    ? (a, b) => texts.compare(a.cells[column].textContent, b.cells[column].textContent)
    : (a, b) => number(a, column) - number(b, column);
  const rows = [...body.rows].sort((a, b) => (ascends ? compare(a, b) : compare(b, a)) || number(a, 0) - number(b, 0));
  for (const row of rows) body.append(row);
}

document.addEventListener("click", ({ target }) => {
  const query = target.closest(".query"), heading = target.closest("th"), link = target.closest("a[href]");
  if (query) unpack(query);
  if (heading) sortBy(heading);
  if (link) reveal(link.getAttribute("href").slice(1));
});
document.addEventListener("toggle", ({ target }) => target.open && unpack(target), true);
document.addEventListener("mouseover", ({ target }) => {
  if (target.matches("td") && target.scrollWidth > target.clientWidth) target.title = target.textContent;
});
for (const event of ["DOMContentLoaded", "hashchange"]) addEventListener(event, () => reveal(location.hash.slice(1)));
