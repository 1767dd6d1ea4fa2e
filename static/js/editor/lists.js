// Brings the chosen line of a long list into sight when it changes, as after a search.
import { root } from "./screen.js";

/** @type {WeakMap<Element, string | null>} the line that each list last showed */
const revealed = new WeakMap();

function reveal() {
  for (const list of root.querySelectorAll("#role-list, .scrolls")) {
    const line = list.querySelector(".choices [aria-current=true], .entry.chosen");
    if (!line || revealed.get(list) === line.textContent) continue;
    revealed.set(list, line.textContent);
    const [inner, outer] = [line.getBoundingClientRect(), list.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) list.scrollTop += inner.top - outer.top - outer.height / 2;
  }
}

document.addEventListener("screen", reveal);
reveal();
