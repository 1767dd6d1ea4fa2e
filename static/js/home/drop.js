// Sends the files that are chosen, or dropped anywhere on the page.
import { required } from "../lib/dom.js";

const zone = /** @type {HTMLFormElement} */ (required(".drop-zone"));
const input = /** @type {HTMLInputElement} */ (required("input", zone));

function send() {
  if (!input.files?.length) return;
  zone.setAttribute("aria-busy", "true");
  zone.submit();
}

input.addEventListener("change", send);

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  zone.classList.add("over");
});

document.addEventListener("dragleave", () => zone.classList.remove("over"));

document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  input.files = event.dataTransfer.files;
  send();
});

// Going back may bring the page up as it was left.
window.addEventListener("pageshow", (event) => {
  if (!event.persisted) return;
  zone.reset();
  zone.removeAttribute("aria-busy");
  zone.classList.remove("over");
});
