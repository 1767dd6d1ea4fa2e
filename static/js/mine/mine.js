// Find roles. <rw-mining> stands on the screen until the server has searched, and makes it search.
import { closest, required } from "../lib/dom.js";
import { lines, RequestError } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { toastError } from "../lib/toast.js";
import { LongSearch } from "../editor/long-search.js";
import { save } from "../editor/saving.js";
import { projectURL, query, refresh, root, shownRevision } from "../editor/screen.js";

class Mining extends LongSearch {
  constructor() {
    super((signal) => this.#search(signal));
  }

  connectedCallback() {
    required("[data-cancel]", this).onclick = () => this.#stop(t("The search was cancelled."));
    required("[data-again]", this).onclick = () => this.start();
    super.connectedCallback();
  }

  /** @param {AbortSignal} signal */
  async #search(signal) {
    const progress = required("progress", this);
    progress.removeAttribute("value");
    this.#show(t("Waiting for a turn…"), true);
    try {
      for await (const line of lines(`${projectURL}/editor/mining?${this.dataset.question}`, signal)) {
        this.#show(t("Finding roles…"), true);
        progress.setAttribute("value", String(line.done));
      }
      await refresh();
      // The proposal has taken this element's place by now, unless the server had no room to keep it.
      if (!signal.aborted) this.#stop(t("The server is too busy to keep the result."));
    } catch (error) {
      // A refresh gives way to a later one, which then shows the result.
      if (error instanceof DOMException && error.name === "AbortError") return;
      this.#stop(error instanceof RequestError ? error.message : t("The server does not answer."));
    }
  }

  /** @param {string} why */
  #stop(why) {
    this.abort();
    this.#show(why, false);
  }

  /**
   * @param {string} text
   * @param {boolean} running
   */
  #show(text, running) {
    const status = required("[role=status]", this);
    const [shown, hidden] = (running ? ["[data-cancel]", "[data-again]"] : ["[data-again]", "[data-cancel]"]).map((button) => required(button, this));
    const focused = document.activeElement === hidden;
    if (status.textContent !== text) status.textContent = text;
    required("progress", this).hidden = !running;
    [shown.hidden, hidden.hidden] = [false, true];
    if (focused) shown.focus();
  }
}

customElements.define("rw-mining", Mining);

let accepting = false;

root.addEventListener("click", async (event) => {
  if (!closest(event, "#accept-roles") || accepting) return;
  accepting = true;
  const select = { ...Object.fromEntries([...query().keys()].map((key) => [key, null])), view: "roles" };
  const { error } = await save({ mine: String(query()), base: shownRevision(), select });
  accepting = false;
  if (error) toastError(error);
});

let picked = "";

// A role that is picked in the picture may be far down the list.
document.addEventListener("screen", () => {
  const item = root.querySelector("#proposed > .picked");
  const key = item?.getAttribute("data-key") ?? "";
  if (key !== picked) item?.scrollIntoView({ block: "nearest" });
  picked = key;
});
