// Closes each <details class="menu"> on a choice, a click elsewhere, or Escape.
import { closest } from "./dom.js";

const openMenus = () => document.querySelectorAll("details.menu[open]");

document.addEventListener("click", (event) => {
  const inside = closest(event, "a, button") ? null : closest(event, "details.menu");
  for (const menu of openMenus()) {
    if (menu === inside) continue;
    if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
    menu.removeAttribute("open");
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.removeAttribute("open");
    menu.querySelector("summary")?.focus();
    event.preventDefault();
  }
});
