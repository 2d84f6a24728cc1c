// Notes on the rows of a comparison. Each write names the revision that it replaces, so no tab overwrites another unseen.
import { ask, reviewer, say, words } from "./workbench.js";

const address = `/compare/notes${location.search}`;
const notes = JSON.parse(document.getElementById("notes").textContent);
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

function noteCell(row) {
  if (!row.nextElementSibling?.matches(".note")) {
    row.after(make("tr", { className: "note" }));
    row.nextElementSibling.append(make("td", { colSpan: row.querySelectorAll(":scope > :not([hidden])").length }));
  }
  return row.nextElementSibling.cells[0];
}

function show(row) {
  const note = notes[row.id];
  const cell = noteCell(row);
  if (!note?.text) return cell.parentElement.remove();
  const signature = [note.reviewer, note.time.slice(0, 16).replace("T", " ")].filter(Boolean).join(" · ");
  const tag = make("span", { className: "tag note", textContent: words.note });
  cell.replaceChildren(tag, ` ${note.text} `, make("small", { textContent: signature }));
}

async function save(row, form) {
  const body = new URLSearchParams({
    row: row.id,
    revision: notes[row.id]?.revision ?? 0,
    text: form.elements.text.value,
    reviewer: reviewer(),
  });
  try {
    notes[row.id] = await (await ask(address, { method: "POST", body })).json();
    show(row);
  } catch (error) {
    if (error.status !== 409) return say(form.querySelector(".problem"), error.message);
    // Once the other note has been shown, saving again is a choice to replace it.
    notes[row.id] = (await (await ask(address)).json())[row.id];
    say(form.querySelector(".problem"), `${words.note_changed}\n${notes[row.id].text}`);
  }
}

function edit(row) {
  const cell = noteCell(row);
  if (!cell.querySelector("form")) {
    const form = document.getElementById("note-editor").content.firstElementChild.cloneNode(true);
    form.elements.text.value = notes[row.id]?.text ?? "";
    form.addEventListener("reset", () => show(row));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      save(row, form);
    });
    cell.replaceChildren(form);
  }
  cell.querySelector("textarea").focus();
}

for (const row of document.querySelectorAll(".matrix tbody tr[id]")) {
  const button = make("button", { className: "add-note screen-only", title: words.note, ariaLabel: words.note });
  button.addEventListener("click", () => edit(row));
  row.cells[0].prepend(button);
  if (notes[row.id]) show(row);
}
