// Each group of views opens on the view that it was left on.
import { closest, required } from "../lib/dom.js";
import { query, root } from "./screen.js";

/** @type {Map<string, number>} the number of each place's last tab */
const lastTabs = new Map();

const tabs = () => /** @type {HTMLElement[]} */ ([...root.querySelectorAll("#views a")]);

function note() {
  const shown = tabs().findIndex((tab) => tab.getAttribute("aria-current") === "page");
  lastTabs.set(tabs()[shown].dataset.place ?? "", shown);
}

required("#places").addEventListener("click", (event) => {
  const place = closest(event, "a")?.dataset.place;
  if (!place || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  event.stopPropagation();
  tabs()[lastTabs.get(place) ?? tabs().findIndex((tab) => tab.dataset.place === place)].click();
});

document.addEventListener("screen", note);
note();

// A large policy opens on its overview, which later requests have to name.
if (!query().has("view") && root.dataset.view === "overview") history.replaceState(null, "", "?view=overview");
