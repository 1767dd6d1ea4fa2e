// Reads the nodes and links that the server drew, and moves them while a gesture lasts.

/** @typedef {import("./camera.js").Point} Point */
/** @typedef {Point & {name: string, width: number, height: number, element: SVGGElement}} Shape a node, by its centre */

/**
 * @param {Element} node
 * @returns {Shape}
 */
export function shapeOf(node) {
  const element = /** @type {SVGGElement} */ (node);
  const [x, y, width, height] = (element.dataset.at ?? "").split(" ").map(Number);
  return { name: element.dataset.key ?? "", x, y, width, height, element };
}

/**
 * @param {SVGSVGElement} svg
 * @returns {Shape[]}
 */
export const shapesIn = (svg) => [...svg.querySelectorAll(".node")].map(shapeOf);

/**
 * @param {SVGSVGElement} svg
 * @returns {{heir: string, parent: string, element: SVGGElement}[]}
 */
export function linksIn(svg) {
  const links = /** @type {NodeListOf<SVGGElement>} */ (svg.querySelectorAll(".link[data-heir]"));
  return [...links].map((element) => ({ heir: element.dataset.heir ?? "", parent: element.dataset.parent ?? "", element }));
}

/**
 * @param {Shape} shape
 * @param {Point} point
 * @returns {boolean}
 */
export const covers = (shape, { x, y }) => Math.abs(x - shape.x) <= shape.width / 2 && Math.abs(y - shape.y) <= shape.height / 2;

/**
 * Moves nodes, and their links with them.
 * @param {SVGSVGElement} svg
 * @param {Shape[]} moved at their new places
 */
export function place(svg, moved) {
  for (const { element, x, y, width, height } of moved) {
    element.setAttribute("transform", `translate(${x} ${y})`);
    element.dataset.at = `${x} ${y} ${width} ${height}`;
  }
  const shapes = new Map(shapesIn(svg).map((shape) => [shape.name, shape]));
  for (const link of linksIn(svg)) {
    const [heir, parent] = [shapes.get(link.heir), shapes.get(link.parent)];
    if (!heir || !parent || !moved.some(({ name }) => name === link.heir || name === link.parent)) continue;
    const sign = parent.y > heir.y ? 1 : -1;
    const [from, tip] = [heir.y + (sign * heir.height) / 2, parent.y - (sign * parent.height) / 2];
    const middle = (from + tip) / 2;
    link.element.querySelector(".line")?.setAttribute("d", `M${heir.x} ${from}C${heir.x} ${middle} ${parent.x} ${middle} ${parent.x} ${tip - 9 * sign}`);
    link.element.querySelector(".head")?.setAttribute("d", `M${parent.x} ${tip}l-5 ${-9 * sign}h10z`);
  }
  svg.querySelector(".ties")?.replaceChildren();
}

/**
 * Adds a shape that lasts as long as a gesture.
 * @param {SVGSVGElement} svg
 * @param {string} className
 * @returns {SVGPathElement}
 */
export function sketch(svg, className) {
  const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
  path.setAttribute("class", className);
  path.setAttribute("data-local", "");
  svg.append(path);
  return path;
}

/**
 * Finds the node that an arrow key leads to.
 * @param {Shape[]} shapes
 * @param {Shape} from
 * @param {Point} direction
 * @returns {Shape | undefined}
 */
export function neighbour(shapes, from, direction) {
  /** @param {Shape} to */
  const along = (to) => (to.x - from.x) * direction.x + (to.y - from.y) * direction.y;
  /** @param {Shape} to */
  const cost = (to) => along(to) + 2 * Math.abs((to.x - from.x) * direction.y + (to.y - from.y) * direction.x);
  return shapes.filter((to) => along(to) > 1).sort((a, b) => cost(a) - cost(b))[0];
}
