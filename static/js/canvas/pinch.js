// Two fingers on a canvas zoom it and move it.

/**
 * @param {SVGSVGElement} svg
 * @param {import("./camera.js").Camera} camera
 * @param {() => void} begin ends what the first finger has begun
 */
export function listenToPinch(svg, camera, begin) {
  /** @type {Map<number, PointerEvent>} */
  const fingers = new Map();
  const span = () => {
    const [a, b] = fingers.values();
    return { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2, length: Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1 };
  };
  svg.addEventListener("pointerdown", (event) => {
    if (event.pointerType !== "touch") return;
    // A finger that was lifted from a node which is gone has sent no word of it.
    if (event.isPrimary) fingers.clear();
    fingers.set(event.pointerId, event);
    if (fingers.size === 2) begin();
  });
  svg.addEventListener("pointermove", (event) => {
    if (!fingers.has(event.pointerId)) return;
    const before = fingers.size === 2 ? span() : null;
    fingers.set(event.pointerId, event);
    if (!before) return;
    const now = span();
    camera.pan(now.clientX - before.clientX, now.clientY - before.clientY);
    camera.magnify(now.length / before.length, camera.pointAt(now));
  });
  svg.addEventListener("pointerup", (event) => fingers.delete(event.pointerId));
  svg.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId));
}
