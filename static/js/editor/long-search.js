// What the searches for a leak and for roles share: an element that runs one whenever the screen gives it another question.

export class LongSearch extends HTMLElement {
  static observedAttributes = ["data-question", "data-revision"];

  #running = new AbortController();
  #asked = "";
  #run;

  /** @param {(signal: AbortSignal) => unknown} run */
  constructor(run) {
    super();
    this.#run = run;
  }

  connectedCallback() {
    this.attributeChangedCallback();
  }

  disconnectedCallback() {
    this.abort();
    this.#asked = "";
  }

  attributeChangedCallback() {
    // Both attributes may change in one update of the page.
    queueMicrotask(() => {
      const asked = `${this.dataset.revision} ${this.dataset.question}`;
      if (!this.isConnected || asked === this.#asked) return;
      this.#asked = asked;
      this.start();
    });
  }

  start() {
    this.abort();
    this.#running = new AbortController();
    this.#run(this.#running.signal);
  }

  abort() {
    this.#running.abort();
  }
}
