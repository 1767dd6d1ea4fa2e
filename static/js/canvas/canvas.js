// <rw-canvas> makes a server-drawn diagram pannable, zoomable and selectable.
// data-select names the key of the query that holds its selection; data-editable turns on the editing of roles.
import { changed, go, query } from "../editor/screen.js";
import { nothingSelected } from "../editor/selection.js";
import { closest, required } from "../lib/dom.js";
import { Camera } from "./camera.js";
import { listenToKeys } from "./keys.js";
import { listenToPointer } from "./pointer.js";
import { RoleEditing } from "./role-editing.js";
import { shapesIn } from "./shapes.js";

/** @typedef {import("./shapes.js").Shape} Shape */

export class Canvas extends HTMLElement {
  svg = /** @type {SVGSVGElement} */ (/** @type {unknown} */ (required("svg.diagram", this)));
  camera = new Camera(this.svg);
  editing = this.hasAttribute("data-editable") ? new RoleEditing(this) : null;
  #enlarged = false;
  #scene = "";
  #revealed = "";
  #listening = new AbortController();

  constructor() {
    super();
    listenToPointer(this);
    listenToKeys(this);
    new ResizeObserver(() => this.camera.apply()).observe(this);
    this.addEventListener("click", (event) => this.#useTool(event));
  }

  connectedCallback() {
    this.#listening = new AbortController();
    document.addEventListener("screen", () => this.#redraw(), { signal: this.#listening.signal });
    this.#redraw();
  }

  disconnectedCallback() {
    this.#listening.abort();
  }

  /** @returns {Shape[]} */
  get shapes() {
    return shapesIn(this.svg);
  }

  /** @returns {Shape[]} */
  get selection() {
    return this.shapes.filter(({ element }) => element.classList.contains("selected"));
  }

  /**
   * Selects nodes at once, and then lets the server fill in the rest of the screen.
   * @param {string[]} names
   * @param {import("../editor/screen.js").Changes} [more]
   */
  select(names, more = {}) {
    const key = this.dataset.select;
    if (!key) return;
    for (const { name, element } of this.shapes) element.classList.toggle("selected", names.includes(name));
    this.#revealed = names.length === 1 ? names[0] : "";
    // A neighbourhood stays where it is while its nodes are looked at.
    /** @type {import("../editor/screen.js").Changes} */
    const around = this.dataset.around && !query().has("around") ? { around: this.dataset.around } : {};
    void go(changed({ ...nothingSelected, ask: null, ...around, [key]: names, ...more }));
  }

  /**
   * Draws more of a node's neighbours.
   * @param {string} name
   */
  expand(name) {
    const around = query().has("around") ? query().getAll("around") : [this.dataset.around ?? ""];
    this.select([name], { around: [...around, name] });
  }

  /** Hides the panes beside and under this one, or brings them back. */
  enlarge() {
    this.#enlarged = !this.#enlarged;
    this.#markAncestors(this.#enlarged);
    this.#redraw();
    this.camera.fit();
  }

  /**
   * A :has() rule in their place would restyle the whole view whenever a grid draws.
   * @param {boolean} on
   */
  #markAncestors(on) {
    for (const selector of [".pane", ".work"]) this.closest(selector)?.classList.toggle("enlarging", on);
  }

  #redraw() {
    this.classList.toggle("enlarged", this.#enlarged);
    if (this.#enlarged) this.#markAncestors(true);
    // Other nodes, or the same ones laid out anew, are a new scene to fit.
    const scene = this.dataset.scene ?? "";
    if (scene === this.#scene) this.camera.apply();
    else this.camera.fit();
    this.#scene = scene;
    const selection = this.selection;
    const only = selection.length === 1 ? selection[0] : this.shapes.find(({ element }) => element.classList.contains("path"));
    if (only && only.name !== this.#revealed) this.camera.reveal(only);
    this.#revealed = only?.name ?? "";
    const focused = this.shapes.find(({ element }) => element === document.activeElement);
    (focused ?? selection[0] ?? this.shapes[0])?.element.setAttribute("tabindex", "0");
    if (this.shapes.length === 0) this.svg.setAttribute("tabindex", "0");
  }

  /** @param {MouseEvent} event */
  #useTool(event) {
    const tool = closest(event, "[data-tool]")?.dataset.tool;
    if (tool === "fit") this.camera.fit(true);
    else if (tool === "zoom-in") this.camera.magnify(1.25);
    else if (tool === "zoom-out") this.camera.magnify(0.8);
    else if (tool === "enlarge") this.enlarge();
    else if (tool === "add") this.editing?.add();
    else if (tool === "tidy") void this.editing?.tidy();
    else if (closest(event, ".overview")) void this.#visit(event);
  }

  /**
   * Goes to the node under a click on the overview.
   * @param {MouseEvent} event
   */
  #visit(event) {
    const { left, top, width, height } = required(".overview", this).getBoundingClientRect();
    void go(changed({ ...nothingSelected, around: null, near: `${(event.clientX - left) / width} ${(event.clientY - top) / height}` }));
  }
}

customElements.define("rw-canvas", Canvas);
