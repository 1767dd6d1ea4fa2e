// The canvas's gestures with a mouse, a pen or fingers.
import { query } from "../editor/screen.js";
import { closest } from "../lib/dom.js";
import { listenToPinch } from "./pinch.js";
import { covers, place, shapeOf, sketch } from "./shapes.js";

/** @typedef {import("./canvas.js").Canvas} Canvas */
/** @typedef {import("./shapes.js").Shape} Shape */
/**
 * @typedef {object} Gesture
 * @property {(event: PointerEvent) => void} move
 * @property {(event: PointerEvent) => void} [drop]
 * @property {() => void} [undo] puts back what has moved, when a second finger makes the gesture a pinch
 * @property {() => void} [tidyUp] runs after a drop, and when the gesture is cancelled
 */

/** A press that travels fewer pixels is a click. */
const slack = 4;
const gridStep = 8;

/** @param {Canvas} canvas */
export function listenToPointer(canvas) {
  const { svg, camera } = canvas;
  /** The point of a double click's first press: the panel that it opens may move the diagram before the second. */
  let point = camera.centre;
  let pressing = () => {};
  svg.addEventListener("pointerdown", (event) => {
    if (event.button < 2 && event.isPrimary) pressing = press(canvas, event);
  });
  listenToPinch(svg, camera, () => pressing());
  svg.addEventListener("mousedown", (event) => {
    if (event.detail < 2) point = camera.pointAt(event);
  });
  svg.addEventListener("dblclick", () => {
    const shape = canvas.shapes.findLast((each) => covers(each, point));
    if (shape) canvas.editing?.rename(shape);
    else canvas.editing?.add(point);
  });
  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    // A trackpad scrolls in two directions and pinches with ctrlKey; a mouse wheel turns in large steps.
    const zooms = event.ctrlKey || event.metaKey || (event.deltaX === 0 && !event.shiftKey && (event.deltaMode !== 0 || Math.abs(event.deltaY) >= 50));
    if (zooms) camera.magnify(Math.exp(-Math.max(-20, Math.min(20, event.deltaMode ? event.deltaY * 20 : event.deltaY)) / 120), camera.pointAt(event));
    else camera.pan(-event.deltaX, -event.deltaY);
  }, { passive: false });
}

/**
 * Follows one press to its end, as a click or a drag.
 * @param {Canvas} canvas
 * @param {PointerEvent} down
 * @returns {() => void} gives the press up
 */
function press(canvas, down) {
  const following = new AbortController();
  const { signal } = following;
  /** @type {Gesture | undefined} */
  let gesture;
  const end = () => {
    following.abort();
    gesture?.tidyUp?.();
  };
  window.addEventListener("pointermove", (event) => {
    if (event.pointerId !== down.pointerId) return;
    if (Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > slack) gesture ??= begin(canvas, down);
    gesture?.move(event);
  }, { signal });
  window.addEventListener("pointerup", (event) => {
    end();
    if (gesture) gesture.drop?.(event);
    else if (down.button === 0) click(canvas, down);
  }, { signal });
  window.addEventListener("pointercancel", end, { signal });
  return () => {
    if (signal.aborted) return;
    end();
    gesture?.undo?.();
  };
}

/**
 * @param {Canvas} canvas
 * @param {PointerEvent} event
 */
function click(canvas, event) {
  const name = closest(event, ".node")?.dataset.key;
  const link = closest(event, ".link")?.dataset;
  const selected = canvas.selection.map((shape) => shape.name);
  const asked = query().getAll("role");
  if (name === undefined) canvas.select([], link && canvas.editing ? { link: [link.heir ?? "", link.parent ?? ""] } : {});
  else if (closest(event, ".more")) canvas.expand(name);
  // An open job asks for a second role, and a click answers it.
  else if (canvas.editing && query().has("job") && asked.length === 1 && asked[0] !== name) canvas.select([...asked, name]);
  else if (!event.shiftKey && !event.ctrlKey && !event.metaKey) canvas.select([name]);
  else canvas.select(selected.includes(name) ? selected.filter((other) => other !== name) : [...selected, name]);
}

/**
 * @param {Canvas} canvas
 * @param {PointerEvent} down
 * @returns {Gesture}
 */
function begin(canvas, down) {
  const node = down.button === 0 ? closest(down, ".node") : null;
  if (node && canvas.editing && closest(down, ".handle")) return linking(canvas, shapeOf(node));
  if (node && canvas.editing?.canMove) return moving(canvas, shapeOf(node), down);
  if (down.shiftKey) return framing(canvas, down);
  let last = down;
  return {
    move(event) {
      canvas.camera.pan(event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    },
  };
}

/**
 * @param {Canvas} canvas
 * @param {Shape} grabbed
 * @param {PointerEvent} down
 * @returns {Gesture}
 */
function moving(canvas, grabbed, down) {
  const { camera, svg, selection } = canvas;
  const group = selection.some(({ name }) => name === grabbed.name) ? selection : [grabbed];
  const others = canvas.shapes.filter((shape) => !group.some(({ name }) => name === shape.name));
  const start = camera.pointAt(down);
  camera.fitting = false;
  /**
   * Lines up with another node that is near, or else with the grid.
   * @param {"x" | "y"} axis
   * @param {number} value
   */
  const snap = (axis, value) => others.find((other) => Math.abs(other[axis] - value) < gridStep)?.[axis] ?? Math.round(value / gridStep) * gridStep;
  return {
    move(event) {
      const now = camera.pointAt(event);
      const [x, y] = [snap("x", grabbed.x + now.x - start.x) - grabbed.x, snap("y", grabbed.y + now.y - start.y) - grabbed.y];
      place(svg, group.map((shape) => ({ ...shape, x: shape.x + x, y: shape.y + y })));
    },
    drop(event) {
      const now = camera.pointAt(event);
      this.move(event);
      if (now.x !== start.x || now.y !== start.y) void canvas.editing?.savePlaces(group.map(({ name }) => name));
    },
    undo: () => place(svg, group),
  };
}

/**
 * @param {Canvas} canvas
 * @param {Shape} heir
 * @returns {Gesture}
 */
function linking(canvas, heir) {
  const line = sketch(canvas.svg, "new-link");
  /** @type {Shape | undefined} */
  let parent;
  return {
    move(event) {
      const point = canvas.camera.pointAt(event);
      line.setAttribute("d", `M${heir.x + heir.width / 2} ${heir.y}L${point.x} ${point.y}`);
      parent?.element.classList.remove("target");
      parent = canvas.shapes.findLast((shape) => shape.name !== heir.name && covers(shape, point));
      parent?.element.classList.add("target");
    },
    drop(event) {
      const point = canvas.camera.pointAt(event);
      if (parent) void canvas.editing?.link(heir.name, parent.name);
      else if (!covers({ ...heir, width: heir.width + 48, height: heir.height + 48 }, point)) canvas.editing?.add(point, heir.name);
    },
    tidyUp() {
      line.remove();
      parent?.element.classList.remove("target");
    },
  };
}

/**
 * @param {Canvas} canvas
 * @param {PointerEvent} down
 * @returns {Gesture}
 */
function framing(canvas, down) {
  const frame = sketch(canvas.svg, "frame");
  const start = canvas.camera.pointAt(down);
  return {
    move(event) {
      const { x, y } = canvas.camera.pointAt(event);
      frame.setAttribute("d", `M${start.x} ${start.y}H${x}V${y}H${start.x}z`);
    },
    drop(event) {
      const end = canvas.camera.pointAt(event);
      const inside = canvas.shapes.filter(({ x, y }) => (x - start.x) * (x - end.x) <= 0 && (y - start.y) * (y - end.y) <= 0);
      canvas.select(inside.map(({ name }) => name));
    },
    tidyUp: () => frame.remove(),
  };
}
