// Mark the fields that differ from the precedent, and never offer a file that the form has moved on from.
import { words } from "./workbench.js";

const form = document.querySelector(".draft");
const label = form.elements.make.textContent;

function markChanged() {
  for (const field of form.querySelectorAll("[data-precedent]")) {
    field.nextElementSibling.hidden = field.value.trim() === field.dataset.precedent;
  }
}

form.addEventListener("input", () => {
  markChanged();
  document.getElementById("result")?.remove();
  document.getElementById("waiting").hidden = false;
});
form.addEventListener("submit", () => (form.elements.make.textContent = words.working));
addEventListener("pageshow", () => {
  form.elements.make.textContent = label;
  markChanged();
});
