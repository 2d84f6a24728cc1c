// Draws the clause graph over the outline. An edge of a clause that is folded away is drawn at the row that holds it.
(() => {
  const $ = (id) => document.getElementById(id);
  const { first, words, reasons, kinds, numbers, edges, impacts } = JSON.parse($("data").textContent);
  const rows = new Map([...document.querySelectorAll(".row")].map((row) => [row.dataset.node, row]));
  const paragraphs = [...$("text").children];
  const MOST_UNFOLDED = 8; // a longer group of the answer starts folded
  const ARC_ROOM = 120;
  let chosen = null;

  const isClause = (id) => Object.hasOwn(numbers, id);
  const label = (id) => rows.get(id).querySelector("a").title;
  const parentRow = (row) => row.closest("ul")?.previousElementSibling?.closest(".row");
  const holds = (outer, id) => outer === id || (isClause(outer) && rows.get(outer).parentElement.contains(rows.get(id)));

  function make(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  function setOpen(row, open) {
    if (!row.querySelector("button")) return;
    row.querySelector("button").setAttribute("aria-expanded", open);
    row.nextElementSibling.hidden = !open;
  }

  function reveal(id) {
    for (let row = parentRow(rows.get(id)); row; row = parentRow(row)) setOpen(row, true);
  }

  function shownRow(id) {
    let row = rows.get(id);
    while (row.closest("[hidden]")) row = parentRow(row);
    return row;
  }

  function path(classes, d) {
    const element = document.createElementNS($("arcs").namespaceURI, "path");
    element.setAttribute("class", `edge ${classes}`);
    element.setAttribute("d", d);
    return element;
  }

  // The edges as they can be seen now: one for each pair of rows and kind.
  function shownEdges() {
    const shown = new Map();
    for (const [source, target, kind] of edges) {
      const [from, to] = [shownRow(source), shownRow(target)];
      const key = [from.dataset.node, to.dataset.node, kind].join("\n");
      const on = chosen !== null && (holds(chosen, source) || holds(chosen, target));
      shown.set(key, { from, to, kind, on: on || shown.get(key)?.on });
    }
    return [...shown.values()];
  }

  function middle(row, frame) {
    const box = row.getBoundingClientRect();
    return [box.left - frame.left, box.top + box.height / 2 - frame.top];
  }

  function arc({ from, to, kind, on }, frame) {
    const [[x1, y1], [x2, y2]] = [middle(from, frame), middle(to, frame)];
    const bend = Math.min(x1, x2) - Math.min(ARC_ROOM * 1.3, 22 + 4.5 * Math.sqrt(Math.abs(y2 - y1)));
    const state = chosen === null ? "" : on ? "on" : "off";
    const loop = from === to ? 6 : 0;
    return path(`${kind} ${state}`, `M${x1} ${y1 - loop}C${bend} ${y1 - 2 * loop} ${bend} ${y2 + 2 * loop} ${x2} ${y2 + loop}`);
  }

  function line({ from, to, kind }, frame) {
    const [y1, y2] = [middle(from, frame)[1], middle(to, frame)[1]];
    if (y1 < 0 || y1 > frame.height) return [];
    return path(`${kind} on`, `M0 ${y1}C${frame.width / 2} ${y1} ${frame.width / 2} ${y2} ${frame.width} ${y2}`);
  }

  function draw() {
    const shown = shownEdges();
    const linked = new Set(shown.filter((edge) => edge.on).flatMap((edge) => [edge.from, edge.to]));
    for (const row of rows.values()) row.classList.toggle("linked", linked.has(row));
    $("arcs").setAttribute("height", $("arcs").nextElementSibling.offsetHeight + 20);
    const [tree, gap] = [$("arcs").getBoundingClientRect(), $("lines").getBoundingClientRect()];
    const toClause = (edge) => isClause(edge.to.dataset.node);
    $("arcs").lastElementChild.replaceChildren(...shown.filter(toClause).map((edge) => arc(edge, tree)));
    $("lines").replaceChildren(...shown.filter((edge) => edge.on && !toClause(edge)).flatMap((edge) => line(edge, gap)));
  }

  function entry(node, about, quote) {
    const name = isClause(node) ? numbers[node] || label(node) : label(node);
    const opening = quote || name === label(node) ? "" : label(node);
    const item = make("li", {}, make("a", { href: `#${node}` }, name), " ", make("small", {}, `${opening} ${about}`));
    if (quote) item.append(make("blockquote", {}, quote[0], make("mark", {}, quote[1]), quote[2]));
    return item;
  }

  function groups(titles, items) {
    return titles.flatMap(([key, title]) => {
      const members = items.filter((item) => item[0] === key);
      if (!members.length) return [];
      const list = make("ul", {}, ...members.map(([, node, about, quote]) => entry(node, about, quote)));
      const open = members.length <= MOST_UNFOLDED;
      return make("details", { open }, make("summary", {}, `${title} (${members.length})`), list);
    });
  }

  function answer(id) {
    if (!isClause(id)) {
      const uses = edges.filter((edge) => edge[1] === id);
      return groups(kinds, uses.map(([source, , kind, quote]) => [kind, source, "", quote]));
    }
    const found = groups(reasons, impacts[id]);
    return [make("h2", {}, words.question), ...(found.length ? found : [make("p", {}, words.nothing)])];
  }

  function choose(id) {
    chosen = rows.has(id) ? id : null;
    document.querySelector(".row[aria-current]")?.removeAttribute("aria-current");
    $("welcome").hidden = chosen !== null;
    $("text").hidden = !isClause(chosen);
    $("chosen").replaceChildren();
    $("answer").replaceChildren();
    if (chosen !== null) {
      rows.get(id).setAttribute("aria-current", "true");
      $("chosen").append(...(isClause(id) ? [numbers[id] || label(id), " ", make("small", {}, id)] : [label(id)]));
      $("answer").append(...answer(id));
      if (isClause(id)) showClause(id);
    }
    document.querySelector("aside").scrollTop = $("text").scrollTop = 0;
    draw();
  }

  function showClause(id) {
    for (const paragraph of paragraphs) paragraph.hidden = !holds(id, paragraph.dataset.clause);
    reveal(id);
    setOpen(rows.get(id), true);
    for (const [source, target] of edges) {
      if (isClause(target) && (source === id || target === id)) [source, target].forEach(reveal);
    }
    const box = rows.get(id).getBoundingClientRect();
    const frame = $("tree").getBoundingClientRect();
    if (box.top < frame.top || box.bottom > frame.bottom) rows.get(id).scrollIntoView({ block: "center" });
  }

  function followAddress() {
    // Browsers differ in whether they encode the Chinese in an address.
    const wanted = location.hash.slice(1) || first;
    choose([...rows.keys()].find((id) => wanted === id || wanted === new URL(`#${id}`, location).hash.slice(1)));
  }

  function find(text) {
    const found = new Set(paragraphs.filter((p) => text && p.textContent.includes(text)).map((p) => p.dataset.clause));
    if (isClause(text)) found.add(text);
    for (const [id, row] of rows) {
      row.classList.toggle("found", found.has(id) || (text !== "" && !isClause(id) && label(id).includes(text)));
      if (text) setOpen(row, false);
    }
    found.forEach(reveal);
    document.querySelector(".row.found")?.scrollIntoView({ block: "nearest" });
    draw();
  }

  for (const [id, row] of rows) {
    const own = edges.filter(([source, target]) => (isClause(id) ? isClause(target) && (holds(id, source) || holds(id, target)) : target === id));
    Object.assign(row.querySelector("small"), { textContent: own.length || "", title: words.count });
  }
  $("tree").addEventListener("click", ({ target }) => {
    const row = target.closest(".row");
    if (!row || !(target.matches("button") || row.dataset.node === chosen)) return;
    setOpen(row, row.nextElementSibling?.hidden);
    draw();
  });
  $("open-linked").addEventListener("click", () => {
    for (const [source, target] of edges) if (isClause(target)) [source, target].forEach(reveal);
    draw();
  });
  $("close-all").addEventListener("click", () => {
    for (const row of rows.values()) setOpen(row, false);
    draw();
  });
  $("find").addEventListener("input", ({ target }) => find(target.value.trim()));
  for (const pane of [$("tree"), $("names")]) pane.addEventListener("scroll", draw, { passive: true });
  addEventListener("resize", draw);
  addEventListener("hashchange", followAddress);
  followAddress();
})();
