// The canvas's keys. Letters go by their place on the keyboard, so that they work in any layout.
import { closest } from "../lib/dom.js";
import { neighbour, place, shapeOf } from "./shapes.js";

/** @typedef {import("./canvas.js").Canvas} Canvas */

/** @type {Record<string, import("./camera.js").Point>} */
const arrows = { ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: -1 }, ArrowDown: { x: 0, y: 1 } };

/** @param {Canvas} canvas */
export function listenToKeys(canvas) {
  canvas.svg.addEventListener("keydown", (event) => {
    const action = event.altKey ? undefined : actionOf(canvas, event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

/**
 * @param {Canvas} canvas
 * @param {KeyboardEvent} event
 * @returns {(() => unknown) | undefined}
 */
function actionOf(canvas, event) {
  const { camera, editing } = canvas;
  const node = closest(event, ".node");
  const focused = node ? shapeOf(node) : canvas.selection[0];
  const selected = canvas.selection.map(({ name }) => name);
  if (event.ctrlKey || event.metaKey) {
    return event.code === "KeyA" ? () => canvas.select(canvas.shapes.map(({ name }) => name)) : undefined;
  }
  const direction = arrows[event.key];
  if (direction && event.shiftKey && editing?.canMove) {
    return () => {
      camera.fitting = false;
      place(canvas.svg, canvas.selection.map((shape) => ({ ...shape, x: shape.x + 16 * direction.x, y: shape.y + 16 * direction.y })));
      return editing.savePlaces(selected);
    };
  }
  if (direction) {
    return () => {
      const next = focused ? neighbour(canvas.shapes, focused, direction) : canvas.shapes[0];
      if (!next) return;
      next.element.focus({ preventScroll: true });
      camera.reveal(next);
      canvas.select([next.name]);
    };
  }
  /** @type {Record<string, (() => unknown) | undefined>} */
  const actions = {
    Equal: () => camera.magnify(1.25),
    Minus: () => camera.magnify(0.8),
    KeyF: () => camera.fit(true),
    KeyM: () => canvas.enlarge(),
    Escape: () => canvas.select([]),
    Space: focused && (() => canvas.select([focused.name])),
    KeyE: focused && (() => canvas.expand(focused.name)),
    KeyN: () => editing?.add(),
    KeyH: focused && (() => editing?.addHeir(focused)),
    KeyI: () => document.getElementById("add-inherits")?.focus(),
    KeyT: () => editing?.tidy(),
    Enter: focused && (() => (editing ? editing.rename(focused) : canvas.select([focused.name]))),
    F2: focused && (() => editing?.rename(focused)),
    Delete: () => editing?.remove(),
    Backspace: () => editing?.remove(),
  };
  return actions[event.code];
}
