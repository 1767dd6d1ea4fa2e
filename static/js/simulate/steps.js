// Moves through a scenario: <button data-step> goes to a number, or "next" or "back"; data-play runs by itself.
import { changed, go, query, root } from "../editor/screen.js";
import { closest, required } from "../lib/dom.js";

/** How long Play shows each step, in milliseconds. */
const pace = 1800;

/** @returns {HTMLElement | null} the Simulate view, while it is on the screen */
export const view = () => document.getElementById("simulate");

/** @returns {number} */
export const lastStep = () => Number(view()?.dataset.total);

/** The address runs ahead of the screen, so keys that are pressed in quick succession all count. */
const presentStep = () => Math.max(0, Math.min(Number(query().get("step")) || 0, lastStep()));

/**
 * @param {number | "next" | "back"} where
 * @param {boolean} [play] goes on by itself from there
 * @returns {Promise<void>}
 */
export async function stepTo(where, play = false) {
  const wanted = where === "next" ? presentStep() + 1 : where === "back" ? presentStep() - 1 : where;
  if (wanted < 0 || wanted > lastStep()) return;
  clearTimeout(timer);
  await go(changed({ step: String(wanted), play: play && wanted < lastStep() ? "1" : null }));
}

export function togglePlay() {
  if (query().has("play")) void stepTo(presentStep());
  else void stepTo(presentStep() < lastStep() ? "next" : 0, true);
}

root.addEventListener("click", (event) => {
  const where = closest(event, "#simulate button[data-step]")?.dataset.step;
  if (where) void stepTo(where === "next" || where === "back" ? where : Number(where));
  if (closest(event, "#simulate [data-play]")) togglePlay();
});

let sliding = false;

// While the slider is dragged, one request is under way at a time, and the last place always gets one.
root.addEventListener("input", async (event) => {
  const slider = closest(event, "#sim-slider");
  if (!(slider instanceof HTMLInputElement) || sliding) return;
  sliding = true;
  for (let asked = -1; asked !== slider.valueAsNumber; ) await stepTo((asked = slider.valueAsNumber));
  sliding = false;
});

let timer = 0;
let scrolledFor = "";

function followScreen() {
  clearTimeout(timer);
  const shown = view();
  if (!shown) return;
  if (query().has("play")) timer = window.setTimeout(() => void stepTo("next", true), pace);
  const slider = shown.querySelector("#sim-slider");
  if (slider instanceof HTMLInputElement && !sliding) slider.value = slider.defaultValue;
  const place = `${shown.dataset.shown} ${shown.dataset.total}`;
  if (place !== scrolledFor) scrollToStep(shown);
  scrolledFor = place;
}

/**
 * Brings the present action into sight, and the marked cell as far as the step's own line stays there too.
 * @param {HTMLElement} shown
 */
function scrollToStep(shown) {
  const margin = 16;
  /** @param {string} selector */
  const box = (selector) => shown.querySelector(selector)?.getBoundingClientRect();
  const [list, action] = [box("#sim-actions"), box("#sim-actions > .present")];
  if (list && action) {
    required("#sim-actions").scrollTop += Math.min(action.top - list.top, Math.max(0, action.bottom + margin - list.bottom));
  }
  const panel = required("#sim-step");
  panel.scrollTop = 0;
  const [cell, line] = [box("section:first-child + .sim-matrix td:is(.changed, .obstacle, .answers)"), box("#sim-command > .present")];
  const { top, bottom } = panel.getBoundingClientRect();
  if (cell && line) panel.scrollTop = Math.min(cell.bottom + margin - bottom, line.top - margin - top);
}

document.addEventListener("screen", followScreen);
followScreen();
