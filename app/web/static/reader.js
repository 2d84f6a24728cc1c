// Show the words behind a value, and send reviews without leaving the place in the text.
import { ask, pageOf, reviewer, say, swap, words } from "./workbench.js";

const address = document.querySelector(".reader").dataset.address;
const paragraphs = [...document.querySelectorAll("#text [data-start]")];
const original = document.getElementById("original");
let shown = null; // the range that is highlighted

// Offsets count code points, and a tab for each border between a row's cells.
function point(offset) {
  const paragraph = paragraphs.findLast((each) => Number(each.dataset.start) <= offset);
  let left = offset - Number(paragraph.dataset.start);
  const walker = document.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node.nodeType === Node.ELEMENT_NODE) {
      if (node.matches(".cells > span + span")) left = Math.max(0, left - 1);
      continue;
    }
    const characters = [...node.data];
    if (left <= characters.length) return [node, characters.slice(0, left).join("").length];
    left -= characters.length;
  }
  return [paragraph, paragraph.childNodes.length];
}

function mark(name, span) {
  CSS.highlights?.delete(name);
  if (!span) return null;
  const [start, end] = span.split(",").map(Number);
  const range = new Range();
  range.setStart(...point(start));
  range.setEnd(...point(end));
  CSS.highlights?.set(name, new Highlight(range));
  return range;
}

function showOriginal({ page, quote }) {
  const [start, end] = quote.split(",");
  const picture = original.querySelector("img");
  picture.ariaBusy = "true"; // the page before must not pass for this one
  picture.onload = () => (picture.ariaBusy = null);
  picture.src = original.querySelector("a").href = `${address}/pages/${page}?start=${start}&end=${end}`;
  original.querySelector("output").value = words.page.replace("{page}", page);
  original.hidden = false;
}

function showWords(link) {
  document.querySelector("[data-quote][aria-current]")?.removeAttribute("aria-current");
  link.ariaCurrent = "true";
  if (original && link.dataset.page) showOriginal(link.dataset);
  const quote = mark("quote", link.dataset.quote);
  shown = mark("value", link.dataset.value) ?? quote;
  scrollToWords();
}

function scrollToWords() {
  scrollBy(0, shown.getBoundingClientRect().top - innerHeight * 0.4);
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-quote]");
  if (!link) return;
  event.preventDefault();
  showWords(link);
});
original?.querySelector("button").addEventListener("click", () => {
  original.hidden = true;
  scrollToWords(); // the text has just been laid out anew
});

// A value that was edited cannot be confirmed: the edit would be lost.
function showActions(form, typed = false) {
  const { status, value } = form.elements;
  if (typed) status.value = "stated";
  const edited = status.value !== form.dataset.status || value.value !== form.dataset.value;
  form.querySelector("[value=confirm]").disabled = edited;
  form.querySelector("[value=confirm]").classList.toggle("primary", !edited);
  form.querySelector("[value=correct]").classList.toggle("primary", edited);
}

async function review(form, submitter) {
  const id = form.closest(".term").id;
  form.elements.reviewer.value = reviewer();
  const body = new URLSearchParams(new FormData(form, submitter));
  try {
    // `form.action` would be the buttons of that name.
    const page = await pageOf(await ask(form.getAttribute("action"), { method: "POST", body }));
    for (const part of [id, "fees", "tab-findings"]) swap(part, page);
  } catch (error) {
    if (error.status === 409) form = await reopen(id, body);
    say(form.querySelector(".problem"), error.status === 400 ? words.not_saved + error.message : error.message);
  }
}

// Show what the other tab saved, and keep what was typed here.
async function reopen(id, typed) {
  const entry = swap(id, await pageOf(await ask(address)));
  const form = entry.querySelector("form");
  for (const name of typed.get("action") === "correct" ? ["status", "value", "note"] : ["note"]) {
    form.elements[name].value = typed.get(name);
  }
  entry.querySelector("details").open = true;
  return form;
}

const terms = document.getElementById("tab-terms");
terms.addEventListener("input", ({ target }) => showActions(target.form, target.name === "value"));
terms.addEventListener("toggle", ({ target }) => showActions(target.querySelector("form")), true);
terms.addEventListener("click", ({ target }) => {
  const link = target.matches("details:not([open]) > summary") && target.closest(".term").querySelector("a[data-quote]");
  if (link) showWords(link);
});
terms.addEventListener("submit", (event) => {
  event.preventDefault();
  review(event.target, event.submitter);
});
