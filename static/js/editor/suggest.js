// Completes names in each <input data-suggest="role">, from the server, since a policy may have too many for a page.
// It may name several parts, with spaces between them. data-suggest-from names another route of the project, which gets the page's query too.
import { closest, element } from "../lib/dom.js";
import { request } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { changed, projectURL } from "./screen.js";

const list = element("div", { id: "suggestions", class: "suggestions", role: "listbox", "aria-label": t("Suggestions"), hidden: "" });
document.body.append(list);
/** @type {HTMLInputElement | null} */
let field = null;
let asking = new AbortController();

/** @param {Event} event */
async function suggest(event) {
  const input = closest(event, "input[data-suggest]");
  if (!(input instanceof HTMLInputElement)) return;
  close();
  const { signal } = asking;
  const typed = event.type === "input" ? input.value : "";
  const lists = await Promise.all((input.dataset.suggest ?? "").split(" ").map((part) => namesOf(input, part, typed, signal)));
  const names = [...new Set(lists.flat())];
  // A list of just what is typed would only cover the next field.
  if (names.every((name) => name === input.value) || signal.aborted || document.activeElement !== input) return;
  field = input;
  list.replaceChildren(...names.map((name, i) => element("div", { id: `suggestion-${i}`, role: "option" }, name)));
  list.hidden = false;
  input.setAttribute("aria-expanded", "true");
  input.setAttribute("aria-controls", list.id);
  const box = input.getBoundingClientRect();
  list.style.minWidth = `${box.width}px`;
  list.style.left = `${Math.max(8, Math.min(box.left, innerWidth - list.offsetWidth - 8))}px`;
  list.style.top = `${box.bottom + list.offsetHeight + 8 > innerHeight ? box.top - list.offsetHeight - 4 : box.bottom + 4}px`;
}

/**
 * @param {HTMLInputElement} input
 * @param {string} part
 * @param {string} typed
 * @param {AbortSignal} signal
 * @returns {Promise<string[]>}
 */
async function namesOf(input, part, typed, signal) {
  // An access is also typed with its right last, as in storage.buckets.get.
  const asked = { part, q: part === "access" ? typed.replaceAll(/[.:]/g, " ") : typed };
  const search = input.dataset.suggestFrom ? changed(asked) : new URLSearchParams(asked);
  const { names } = await request(`${projectURL}/${input.dataset.suggestFrom ?? "editor/names"}?${search}`, { signal }).catch(() => ({ names: [] }));
  return names;
}

function close() {
  asking.abort();
  asking = new AbortController();
  list.hidden = true;
  field?.setAttribute("aria-expanded", "false");
  field?.removeAttribute("aria-activedescendant");
  field = null;
}

/** @param {Element} option */
function choose(option) {
  const input = field;
  close();
  if (!input) return;
  input.value = option.textContent ?? "";
  const missing = input.form?.querySelector("input:invalid");
  if (missing instanceof HTMLElement) missing.focus();
  else if (!("stay" in input.dataset)) input.form?.requestSubmit();
}

document.addEventListener("input", suggest);
document.addEventListener("click", suggest);
document.addEventListener("focusout", close);
document.addEventListener("submit", close, true);

list.addEventListener("pointerdown", (event) => event.preventDefault());
list.addEventListener("click", (event) => {
  const option = closest(event, "[role=option]");
  if (option) choose(option);
});

document.addEventListener("keydown", (event) => {
  if (!field) return void (event.key === "ArrowDown" && suggest(event));
  const active = list.querySelector("[aria-selected]");
  if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    const next = event.key === "ArrowDown" ? (active?.nextElementSibling ?? list.firstElementChild) : (active?.previousElementSibling ?? list.lastElementChild);
    active?.removeAttribute("aria-selected");
    next?.setAttribute("aria-selected", "true");
    field.setAttribute("aria-activedescendant", next?.id ?? "");
  } else if (event.key === "Enter" && active) choose(active);
  else if (event.key === "Escape") close();
  else return;
  event.preventDefault();
  event.stopPropagation();
}, true);
