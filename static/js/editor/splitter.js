// Lets the lower pane of a view be made taller or shorter, by its top edge.
import { element } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { root } from "./screen.js";

const [least, most, step] = [15, 85, 5];

/** @param {HTMLElement} pane */
function addSplitter(pane) {
  const splitter = element("div", { class: "splitter", role: "separator", tabindex: "0", "aria-label": t("Height of the lower pane"), "data-local": "" });
  const work = () => /** @type {HTMLElement} */ (pane.parentElement).getBoundingClientRect();
  const share = () => Math.round((100 * pane.offsetHeight) / work().height);
  /** @param {number} percent */
  const resize = (percent) => {
    pane.style.flexBasis = `${Math.max(least, Math.min(percent, most))}%`;
    splitter.ariaValueNow = String(share());
  };
  splitter.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    splitter.setPointerCapture(event.pointerId);
  });
  splitter.addEventListener("pointermove", (event) => {
    if (splitter.hasPointerCapture(event.pointerId)) resize((100 * (work().bottom - event.clientY)) / work().height);
  });
  splitter.addEventListener("keydown", (event) => {
    if (event.key === "ArrowUp" || event.key === "ArrowDown") resize(share() + (event.key === "ArrowUp" ? step : -step));
  });
  splitter.ariaValueNow = String(share());
  pane.prepend(splitter);
}

document.addEventListener("screen", () => {
  for (const pane of root.querySelectorAll(".pane.lower:not(:has(> .splitter))")) addSplitter(/** @type {HTMLElement} */ (pane));
});
