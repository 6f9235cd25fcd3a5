// A table that is too wide for the screen would hide its last columns, which are often the result.
// So it is stacked: tables.css makes each row a block, with values under their columns' names.

const LONG = 14; // letters. A longer value takes a whole line.
const NARROW = 110; // pixels

/** The headings that stand above a cell. Going by position also works where cells are merged. */
function columnName(cell, headings) {
  const { left, right } = cell.getBoundingClientRect();
  const middle = (left + right) / 2;
  const above = headings.filter((heading) => {
    const edges = heading.getBoundingClientRect();
    return edges.left <= middle && middle <= edges.right;
  });
  return above.map((heading) => heading.innerText.trim()).filter(Boolean).join(", ");
}

/** Whether a cell is shown, and holds a sentence with only a word or two on each line. */
const isCramped = ({ textContent, offsetWidth }) =>
  textContent.length > 4 * LONG && offsetWidth > 0 && offsetWidth < NARROW;

function fit(table) {
  table.classList.remove("stacked");
  const cells = [...table.querySelectorAll("tbody :is(td, th)")];
  const isTooWide = table.offsetWidth > table.parentElement.clientWidth + 1;
  if (!isTooWide && !cells.some(isCramped)) return;
  const headings = [...table.querySelectorAll("thead th")];
  const names = cells.map((cell) => columnName(cell, headings));
  cells.forEach((cell, k) => {
    cell.dataset.column = names[k];
    cell.classList.toggle("long", cell.textContent.trim().length > LONG);
  });
  table.classList.add("stacked");
}

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise; // a formula changes the width of its column
  for (const table of document.querySelectorAll("article table")) {
    // This also fires at the start, and when a fold around the table is opened.
    new ResizeObserver(() => requestAnimationFrame(() => fit(table))).observe(table.parentElement);
  }
});
