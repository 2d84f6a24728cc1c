// Filters, search and stepping through changes. The page is complete without this.
(() => {
  const page = document.querySelector(".comparison");
  const toolbar = page.querySelector(".toolbar");
  const controls = toolbar.elements;
  const rows = [...page.querySelectorAll(".matrix tbody tr[id]")];
  const links = [...document.querySelectorAll(".outline a")].map((link) => ({
    link,
    part: document.getElementById(link.hash.slice(1)),
  }));
  let stops = []; // the rows that J and K visit
  let current = null;

  // Text nodes are joined first, so that a phrase is found across the marks of a redline.
  function matches(cell, query) {
    const walker = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
    const nodes = [];
    let text = "";
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (node.parentElement.closest("del, .here, details:not([open]) blockquote")) continue;
      nodes.push({ node, start: text.length });
      text += node.data.toLowerCase();
    }
    const ranges = [];
    for (let at = text.indexOf(query); at >= 0; at = text.indexOf(query, at + query.length)) {
      const end = at + query.length;
      const first = nodes.findLast(({ start }) => start <= at);
      const last = nodes.findLast(({ start }) => start < end);
      ranges.push(new StaticRange({
        startContainer: first.node, startOffset: at - first.start,
        endContainer: last.node, endOffset: end - last.start,
      }));
    }
    return ranges;
  }

  function showColumns() {
    const boxes = [...toolbar.querySelectorAll("[name=document]")];
    for (const box of boxes) {
      const column = `.matrix tr > :nth-child(${Number(box.value) + 2})`;
      for (const cell of page.querySelectorAll(column)) cell.hidden = !box.checked;
    }
    const shown = [...page.querySelectorAll(".clauses thead th")].filter((cell) => !cell.hidden).length;
    for (const cell of page.querySelectorAll(".matrix tr:not([id]) > [colspan]")) cell.colSpan = shown + 1;
    for (const [name, least] of [["many", 4], ["wide", 7], ["wider", 10]]) page.classList.toggle(name, shown >= least);
  }

  function filter() {
    const only = controls.only.value;
    const query = controls.query.value.trim().toLowerCase();
    const differs = controls.minor.checked ? ".differs:not(.minor)" : ".differs";
    const wanted = only === "flagged" ? ".flagged" : differs;
    const found = [];
    page.classList.toggle("hide-minor", controls.minor.checked);
    stops = rows.filter((row) => {
      const cells = [...row.cells].filter((cell) => !cell.hidden);
      const marked = cells.some((cell) => cell.matches(wanted));
      const hits = query ? cells.flatMap((cell) => matches(cell, query)) : [];
      found.push(...hits);
      const blank = cells.slice(1).every((cell) => cell.matches(".absent")); // only a hidden document has it
      row.hidden = blank || (only !== "all" && !marked) || (query !== "" && !hits.length);
      return !row.hidden && (marked || query !== "");
    });
    if (window.Highlight) CSS.highlights.set("found", found.reduce((all, range) => all.add(range), new Highlight()));
    // On paper the toolbar is gone, so the page itself must say that it is not whole.
    page.querySelector(".partial").hidden = !controls.minor.checked && !page.querySelector("tr[hidden], td[hidden]");
    hideEmptyParts();
    showCounts();
  }

  function hideEmptyParts() {
    const empty = (part) => !part.querySelector("tr[id]:not([hidden])");
    for (const body of page.querySelectorAll(".matrix tbody")) body.hidden = empty(body);
    for (const table of page.querySelectorAll(".matrix")) {
      table.hidden = empty(table);
      table.nextElementSibling.hidden = !table.hidden;
    }
  }

  function showCounts() {
    for (const { link, part } of links) {
      const count = link.querySelector("[data-count]");
      if (!count) continue;
      count.textContent = stops.filter((row) => part.contains(row)).length;
      link.classList.toggle("none", count.textContent === "0");
    }
    controls.position.value = `${stops.indexOf(current) + 1} / ${stops.length}`;
  }

  // Go on from the current row while it is on screen, and otherwise from where the reader has scrolled to.
  function step(forward) {
    const edge = toolbar.getBoundingClientRect().bottom;
    const top = (row) => row.getBoundingClientRect().top;
    const onScreen = current && !current.hidden && top(current) < innerHeight && current.getBoundingClientRect().bottom > edge;
    const from = onScreen ? top(current) : edge;
    const row = forward ? stops.find((stop) => top(stop) > from) : stops.findLast((stop) => top(stop) < from);
    if (!row) return;
    select(row);
    row.scrollIntoView({ block: row.offsetHeight > innerHeight / 2 ? "start" : "center" });
  }

  function select(row) {
    current?.classList.remove("current");
    current = row;
    row.classList.add("current");
    showCounts();
  }

  // A link must lead somewhere even when a filter hides its target.
  function follow(hash) {
    const target = document.getElementById(decodeURIComponent(hash.slice(1)));
    if (target?.closest("[hidden]")) {
      controls.only.value = "all";
      controls.query.value = "";
      for (const box of toolbar.querySelectorAll("[name=document]")) box.checked = true;
      showColumns();
      filter();
      target.scrollIntoView();
    }
    if (rows.includes(target)) select(target);
  }

  toolbar.addEventListener("input", (event) => {
    if (event.isComposing) return; // half-typed pinyin is not a query
    if (event.target.name === "document") showColumns();
    filter();
  });
  toolbar.addEventListener("compositionend", filter);
  toolbar.addEventListener("submit", (event) => {
    event.preventDefault();
    step(true);
  });
  controls.next.addEventListener("click", () => step(true));
  controls.previous.addEventListener("click", () => step(false));
  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches("textarea, select, input:not([type=radio], [type=checkbox])");
    if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.toLowerCase();
    if (key === "j" || key === "n") step(true);
    else if (key === "k" || key === "p") step(false);
    else if (key === "/") controls.query.focus();
    else return;
    event.preventDefault();
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    if (link) follow(link.hash);
  });
  addEventListener("hashchange", () => follow(location.hash));

  toolbar.hidden = false;
  showColumns();
  filter();
  follow(location.hash);
})();
