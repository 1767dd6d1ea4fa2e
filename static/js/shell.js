// What every page does: menus close by themselves, and the theme changes without a reload.
import "./lib/menus.js";
import { closest } from "./lib/dom.js";

document.addEventListener("click", (event) => {
  const chosen = closest(event, "[data-theme-switch] button");
  if (!(chosen instanceof HTMLButtonElement)) return;
  event.preventDefault();
  if (chosen.value) document.documentElement.dataset.theme = chosen.value;
  else delete document.documentElement.dataset.theme;
  for (const button of document.querySelectorAll("[data-theme-switch] button")) {
    button.setAttribute("aria-pressed", String(button === chosen));
  }
  // If the server does not answer, the choice still holds for this page.
  fetch("/preferences", {
    method: "POST",
    headers: { Accept: "application/json" },
    body: new URLSearchParams({ theme: chosen.value }),
    keepalive: true,
  }).catch(() => {});
});
