// The keys that step, and the presentation mode. A clicker sends Page Up and Page Down or arrows, a full stop or B, and F5 or Escape.
import { changed, go, query, root } from "../editor/screen.js";
import { closest, isTyping } from "../lib/dom.js";
import { lastStep, stepTo, togglePlay, view } from "./steps.js";

const presenting = () => view() !== null && query().has("present");

/** @param {boolean} on */
async function present(on) {
  document.body.classList.remove("sim-blank");
  // A browser may refuse the full screen; the presentation then fills its window.
  if (on) document.documentElement.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) void document.exitFullscreen();
  await go(changed({ present: on ? "1" : null }));
  document.getElementById(on ? "sim-next" : "sim-present")?.focus();
}

const blank = () => document.body.classList.toggle("sim-blank");

/** @type {Record<string, (() => unknown) | undefined>} By event.code, so that they work in any layout. */
const stepping = {
  ArrowRight: () => stepTo("next"),
  PageDown: () => stepTo("next"),
  ArrowLeft: () => stepTo("back"),
  PageUp: () => stepTo("back"),
  Home: () => stepTo(0),
  End: () => stepTo(lastStep()),
  KeyK: togglePlay,
  KeyP: () => present(!presenting()),
};

/** @type {typeof stepping} */
const clicker = {
  ...stepping,
  ArrowDown: stepping.PageDown,
  ArrowUp: stepping.PageUp,
  Space: stepping.PageDown,
  Period: blank,
  KeyB: blank,
  F5: () => present(true),
  Escape: () => present(false),
};

// Captured, so that a clicker works wherever the focus is.
document.addEventListener("keydown", (event) => {
  if (!view() || event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  const taken = presenting()
    ? event.code === "Space" && closest(event, "button, a")
    : isTyping(event) || (event.code.startsWith("Arrow") && closest(event, "svg.diagram"));
  const action = taken ? undefined : (presenting() ? clicker : stepping)[event.code];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  if (action !== blank && document.body.classList.contains("sim-blank")) blank();
  else action();
}, true);

root.addEventListener("click", (event) => {
  if (closest(event, "#sim-present")) void present(!presenting());
});

document.addEventListener("pointerdown", () => document.body.classList.remove("sim-blank"));

// In the full screen, the browser keeps Escape to itself.
document.addEventListener("fullscreenchange", () => {
  if (!document.fullscreenElement && presenting()) void present(false);
});
