import { shapesIn } from "./shapes.js";

/** @typedef {{x: number, y: number}} Point */
/** @typedef {Point & {width: number, height: number}} Box a rectangle by its top left corner */

const [leastZoom, mostZoom] = [0.05, 3];
const [controlsWidth, controlsHeight] = [176, 32];
/** A small diagram is not blown up to fill its canvas. */
const mostFitted = innerWidth > 1600 ? 1.25 : 1;

/** The least size of a label on the screen, in pixels, and that of a title in the diagram. */
const [readableSize, titleSize] = [11.05, 13];

/** Which part of a diagram its SVG element shows. Until someone moves it, that is as much as can be read. */
export class Camera {
  /** The point of the diagram in the middle of the element. */
  centre = { x: 0, y: 0 };
  zoom = 1;
  fitting = true;
  /** Set when the whole was asked for, however small. */
  #whole = false;
  #width = 0;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;
  }

  /** @returns {Box} */
  get #bounds() {
    const [x, y, width, height] = (this.svg.dataset.bounds ?? "").split(" ").map(Number);
    return { x, y, width, height };
  }

  /** @returns {Box} the part of the diagram in sight */
  get sight() {
    const [width, height] = [this.svg.clientWidth / this.zoom, this.svg.clientHeight / this.zoom];
    return { x: this.centre.x - width / 2, y: this.centre.y - height / 2, width, height };
  }

  apply() {
    if (this.svg.clientWidth === 0 || this.svg.clientHeight === 0) return;
    // A panel that opens on the right must not move the diagram from under the pointer.
    this.centre.x += (this.svg.clientWidth - (this.#width || this.svg.clientWidth)) / 2 / this.zoom;
    this.#width = this.svg.clientWidth;
    if (this.fitting && !this.#holdsStill()) this.#refit();
    const { x, y, width, height } = this.sight;
    this.svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    this.svg.style.setProperty("--zoom", String(this.zoom));
    this.svg.classList.toggle("far", this.zoom < readableSize / titleSize);
    this.svg.style.backgroundPosition = `${-x * this.zoom}px ${-y * this.zoom}px`;
  }

  /** What the last fit was for. */
  #fitted = "";

  get #fitFor() {
    return [this.svg.dataset.bounds, this.svg.clientHeight, innerWidth].join();
  }

  /** @returns {boolean} whether the last fit will do, though the element's width may have changed */
  #holdsStill() {
    const [all, seen] = [this.#bounds, this.sight];
    const best = this.#wholeZoom;
    if (this.#fitted !== this.#fitFor || best > this.zoom * 1.15) return false;
    return best < this.#readableZoom || (all.x >= seen.x - 1 && all.x + all.width <= seen.x + seen.width + 1);
  }

  /** @returns {number} */
  get #wholeZoom() {
    return Math.min(this.svg.clientWidth / this.#bounds.width, this.svg.clientHeight / this.#bounds.height, mostFitted);
  }

  /** @returns {number} the least zoom at which each title can grow to a readable size within its box */
  get #readableZoom() {
    const sizes = [...this.svg.querySelectorAll("g[font-size]:has(> text, > g > text):not(.nodes, .ties)")].map((group) => Number(group.getAttribute("font-size")));
    return readableSize / Math.min(18, ...sizes);
  }

  #refit() {
    this.#fitted = this.#fitFor;
    this.#fitAbove(0);
    if (this.#hidesNode()) this.#fitAbove(controlsHeight);
    if (this.#whole || this.zoom >= this.#readableZoom) return;
    this.zoom = this.#readableZoom;
    const shapes = shapesIn(this.svg);
    const top = shapes.reduce((best, shape) => (shape.y < best.y ? shape : best), shapes[0]);
    this.#lookAt(shapes.find(({ element }) => element.matches(".selected, .path")) ?? top ?? this.centre);
  }

  /** @param {Point} point to have as near the middle as can be with no room wasted */
  #lookAt(point) {
    const [all, seen] = [this.#bounds, this.sight];
    /** @type {(wanted: number, start: number, length: number, room: number) => number} */
    const within = (wanted, start, length, room) => (length <= room ? start + length / 2 : Math.max(start + room / 2, Math.min(wanted, start + length - room / 2)));
    this.centre = { x: within(point.x, all.x, all.width, seen.width), y: within(point.y, all.y, all.height, seen.height) };
  }

  /** @param {number} spare pixels to leave free at the bottom */
  #fitAbove(spare) {
    const { x, y, width, height } = this.#bounds;
    this.zoom = Math.min(this.svg.clientWidth / width, Math.max(this.svg.clientHeight - spare, 1) / height, mostFitted);
    this.centre = { x: x + width / 2, y: y + height / 2 + spare / 2 / this.zoom };
  }

  /** @returns {boolean} whether a node lies under the controls in the lower corners */
  #hidesNode() {
    const { x, y, width, height } = this.sight;
    const corner = controlsWidth / this.zoom;
    const left = this.svg.parentElement?.querySelector(".partial") ? x + corner : x;
    return shapesIn(this.svg).some((node) => node.y + node.height / 2 > y + height - controlsHeight / this.zoom &&
      (node.x + node.width / 2 > x + width - corner || node.x - node.width / 2 < left));
  }

  /** @param {boolean} [whole] show everything, even if it cannot be read */
  fit(whole = false) {
    [this.fitting, this.#whole, this.#fitted] = [true, whole, ""];
    this.apply();
  }

  /**
   * @param {{clientX: number, clientY: number}} pointer
   * @returns {Point} the point of the diagram under it
   */
  pointAt({ clientX, clientY }) {
    const { left, top } = this.svg.getBoundingClientRect();
    return { x: this.sight.x + (clientX - left) / this.zoom, y: this.sight.y + (clientY - top) / this.zoom };
  }

  /**
   * @param {Point} point of the diagram
   * @returns {Point} its place in the element, in pixels
   */
  pixelOf({ x, y }) {
    return { x: (x - this.sight.x) * this.zoom, y: (y - this.sight.y) * this.zoom };
  }

  /**
   * @param {number} x pixels to move the diagram right
   * @param {number} y and down
   */
  pan(x, y) {
    this.fitting = false;
    this.centre = { x: this.centre.x - x / this.zoom, y: this.centre.y - y / this.zoom };
    this.apply();
  }

  /**
   * @param {number} factor
   * @param {Point} [still] the point that keeps its place on the screen
   */
  magnify(factor, still = this.centre) {
    const zoom = Math.min(Math.max(this.zoom * factor, Math.min(leastZoom, this.zoom)), mostZoom);
    const share = this.zoom / zoom;
    this.centre = { x: still.x + (this.centre.x - still.x) * share, y: still.y + (this.centre.y - still.y) * share };
    this.zoom = zoom;
    this.pan(0, 0);
  }

  /** @param {Point & {width: number}} shape a node to bring into sight, large enough to read */
  reveal(shape) {
    const { x, y, width, height } = this.sight;
    const inSight = Math.abs(shape.x - x - width / 2) < (width - shape.width) / 2 && Math.abs(shape.y - y - height / 2) < height / 2 - 20;
    if (inSight && this.zoom >= 0.3) return;
    // A small diagram is best shown whole.
    if (this.#wholeZoom >= Math.max(this.#readableZoom, 0.6 * this.zoom)) return this.fit();
    this.zoom = Math.max(this.zoom, this.#readableZoom);
    this.#lookAt(shape);
    this.pan(0, 0);
  }
}
