"use strict";

// Sorts and filters each listing. All of its rows take part, but only a page of
// them is in the document at a time, which keeps a long table quick.
for (const listing of document.querySelectorAll(".listing")) {
  const body = listing.querySelector("tbody");
  const search = listing.querySelector("input[type=search]");
  const onlyFlagged = listing.querySelector("input[type=checkbox]");
  const more = listing.querySelector(".more");
  const headings = [...listing.querySelectorAll("th")];
  const held = listing.querySelector("template")?.content.children ?? [];
  const rows = [...body.rows, ...held].map(element => ({ element }));
  const pageLength = body.rows.length;
  let shown = pageLength;

  const textOf = row =>
    row.text ??= [...row.element.cells].map(cell => cell.textContent).join(" ").toLowerCase();

  const update = () => {
    const terms = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = rows.filter(row =>
      (!onlyFlagged?.checked || "flagged" in row.element.dataset) &&
      terms.every(term => textOf(row).includes(term)));
    const page = document.createDocumentFragment();
    for (const row of matches.slice(0, shown)) page.append(row.element);
    const visible = page.childElementCount;
    body.replaceChildren(page);
    more.hidden = visible === matches.length;
    const count = n => n.toLocaleString("en-GB");
    listing.querySelector("output").textContent =
      `${count(matches.length)} of ${count(rows.length)} rows` +
      (more.hidden ? "" : `, the first ${count(visible)} shown`);
  };

  // A cell without a number, such as a failure, goes last in either direction.
  const sort = (heading, column) => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    if (heading.classList.contains("text")) {
      const collator = new Intl.Collator("en", { numeric: true });
      for (const row of rows) row.key = row.element.cells[column].textContent;
      rows.sort((a, b) => sign * collator.compare(a.key, b.key));
    } else {
      for (const row of rows) row.key = parseFloat(row.element.cells[column].dataset.key);
      rows.sort((a, b) => isNaN(a.key) - isNaN(b.key) || sign * (a.key - b.key) || 0);
    }
    update();
  };

  const filter = () => { shown = pageLength; update(); };
  headings.forEach((heading, column) => heading.addEventListener("click", () => sort(heading, column)));
  search.addEventListener("input", filter);
  onlyFlagged?.addEventListener("change", filter);
  more.addEventListener("click", () => { shown += pageLength; update(); });
  listing.querySelector(".controls").hidden = false;
  update();
}
