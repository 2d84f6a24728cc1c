// Uploads with their progress, and ticking documents to compare.
import { ask, pageOf, say, swap, words } from "./workbench.js";

const MOST_COMPARED = 12;
const POLL_MILLISECONDS = 600;
const drop = document.getElementById("drop");
const problem = document.getElementById("upload-problem");
const tray = document.getElementById("tray");

// The first ticked is the baseline. Ticks outlast a search or a change of page.
const ticked = new Map(JSON.parse(sessionStorage.getItem("ticked") ?? "[]"));

function showTicks() {
  sessionStorage.setItem("ticked", JSON.stringify([...ticked]));
  for (const box of document.querySelectorAll("[name=d]")) {
    box.checked = ticked.has(box.value);
    box.disabled = !box.checked && ticked.size >= MOST_COMPARED;
  }
  const items = [...ticked.values()].map((name, place) =>
    Object.assign(document.createElement("li"), { textContent: place ? name : words.baseline + name }),
  );
  tray.querySelector("ol").replaceChildren(...items);
  tray.querySelector("[type=reset]").hidden = !ticked.size;
  tray.elements.compare.disabled = ticked.size < 2;
}

document.addEventListener("change", ({ target }) => {
  if (target.name !== "d") return;
  if (target.checked) ticked.set(target.value, target.getAttribute("aria-label"));
  else ticked.delete(target.value);
  showTicks();
});
tray.addEventListener("reset", () => {
  ticked.clear();
  showTicks();
});
tray.addEventListener("submit", (event) => {
  event.preventDefault();
  location.href = `/compare?${new URLSearchParams([...ticked.keys()].map((id) => ["d", id]))}`;
  tray.reset();
});

let timer;
async function poll() {
  clearTimeout(timer);
  try {
    const page = await pageOf(await ask(location.href));
    const before = document.getElementById("progress");
    const now = page.getElementById("progress");
    if (!now.isEqualNode(before)) {
      swap("progress", page);
      swap("results", page);
      for (const id of ["filters", "tray"]) document.getElementById(id).hidden = page.getElementById(id).hidden;
      showTicks();
    }
    if ("running" in now.dataset) timer = setTimeout(poll, POLL_MILLISECONDS);
  } catch (error) {
    say(problem, error.message);
  }
}

// Unlike fetch, XMLHttpRequest tells how much has been sent.
function send(files) {
  const bar = drop.querySelector("progress");
  const body = new FormData();
  for (const file of files) body.append("files", file, file.name);
  const request = new XMLHttpRequest();
  request.open("POST", drop.action);
  request.upload.onprogress = ({ loaded, total }) => (bar.value = loaded / total);
  request.onloadend = () => {
    bar.hidden = true;
    if (request.status === 200) poll();
    else say(problem, request.responseText || words.not_sent);
  };
  bar.hidden = false;
  request.send(body);
}

function upload(files) {
  const most = Number(drop.dataset.mostBytes);
  const fitting = files.filter((file) => file.size <= most);
  const refusals = files.filter((file) => file.size > most).map((file) => file.name + words.too_large);
  const tooMuch = fitting.reduce((sum, file) => sum + file.size, 0) > most;
  say(problem, tooMuch ? words.too_much : refusals.join("\n"));
  if (fitting.length && !tooMuch) send(fitting);
}

async function filesOf(entry) {
  if (entry.isFile) return [await new Promise((resolve, reject) => entry.file(resolve, reject))];
  const reader = entry.createReader();
  const files = [];
  for (;;) {
    const children = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!children.length) return files;
    for (const child of children) if (!/^(\.|~\$)/.test(child.name)) files.push(...(await filesOf(child)));
  }
}

drop.elements.files.addEventListener("change", ({ target }) => {
  upload([...target.files]);
  target.value = "";
});
// The whole page takes a drop, or a near miss would open the file in the browser.
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", async (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => (item.webkitGetAsEntry()?.isDirectory ? filesOf(item.webkitGetAsEntry()) : [item.getAsFile()]));
  upload((await Promise.all(found)).flat());
});

addEventListener("pageshow", showTicks);
showTicks();
if ("running" in document.getElementById("progress").dataset) poll();
