// The search box in the bar. The server lists what it finds; this module gives that list its keys.
import { closest, required } from "../lib/dom.js";
import { changed, go, query, root } from "./screen.js";

const box = required("#search");
const field = /** @type {HTMLInputElement} */ (required("input", box));
const hits = required("#hits", box);

const chosen = () => /** @type {HTMLElement | null} */ (hits.querySelector("[aria-selected=true]"));

/** @param {Element | null | undefined} hit */
function choose(hit) {
  if (!hit) return;
  chosen()?.setAttribute("aria-selected", "false");
  hit.setAttribute("aria-selected", "true");
  hit.scrollIntoView({ block: "nearest" });
  field.setAttribute("aria-activedescendant", hit.id);
}

/** The text whose first hit is followed as soon as it is shown. */
let entered = "";

function follow() {
  if (entered === "" || hits.dataset.for !== entered) return;
  entered = "";
  chosen()?.click();
}

function close() {
  field.value = entered = "";
  if (query().has("search")) void go(changed({ search: null }));
}

field.addEventListener("keydown", (event) => {
  if (event.key === "ArrowDown") choose(chosen()?.nextElementSibling);
  else if (event.key === "ArrowUp") choose(chosen()?.previousElementSibling);
  else if (event.key === "Escape") close();
  else if (event.key === "Enter") {
    entered = field.value;
    if (hits.dataset.for === entered) follow();
    else void go(changed({ search: entered }));
  } else return;
  event.preventDefault();
});

document.addEventListener("screen", follow);

// The field keeps the focus until a hit has had its click.
hits.addEventListener("pointerdown", (event) => event.preventDefault());
hits.addEventListener("click", (event) => {
  if (!closest(event, "a")) return;
  field.value = "";
  field.blur();
  // The keyboard goes on from what was found, and not from the top of the page.
  document.addEventListener("screen", () => {
    const found = /** @type {HTMLElement | null} */ (root.querySelector("#inspector") ?? root.querySelector("[data-pane]"));
    if (document.activeElement === document.body) found?.focus({ preventScroll: true });
  }, { once: true });
});
