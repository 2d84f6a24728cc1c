// What every page's script shares. Pages are rendered by the server: a script only sends forms and swaps parts in.
export const words = JSON.parse(document.getElementById("words").textContent);

const name = document.getElementById("reviewer");
name.value = localStorage.getItem("reviewer") ?? "";
name.addEventListener("input", () => localStorage.setItem("reviewer", name.value));
export const reviewer = () => name.value;

// Fails with the server's own line, and its status.
export async function ask(address, options) {
  const response = await fetch(address, options).catch(() => {
    throw new Error(words.offline);
  });
  if (!response.ok) throw Object.assign(new Error(await response.text()), { status: response.status });
  return response;
}

export async function pageOf(response) {
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

export function swap(id, page) {
  const fresh = page.getElementById(id);
  document.getElementById(id).replaceWith(fresh);
  return fresh;
}

export function say(element, message) {
  element.textContent = message;
  element.hidden = !message;
}

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(event.target) || event.target.closest("a")) menu.open = false;
  }
});
