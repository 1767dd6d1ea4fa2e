// The Share dialog: the owner makes, copies and revokes a project's links.
import { button, element } from "./lib/dom.js";
import { request } from "./lib/http.js";
import { t } from "./lib/i18n.js";

/** @typedef {{id: number, url: string, access: string}} Link */

/**
 * @param {string} project
 * @param {boolean} accounts whether the server has accounts, without which there are no links
 */
export async function openShareDialog(project, accounts) {
  const content = accounts ? await linkSections(`/api/v1/projects/${project}/links`) : withoutAccounts();
  const close = button(t("Close"), () => dialog.close());
  const title = element("div", { class: "row" }, element("h2", { id: "share-title", class: "grow" }, t("Share this project")), close);
  const dialog = element("dialog", { class: "share-dialog", "aria-labelledby": "share-title" }, element("div", { class: "stack loose" }, title, ...content));
  dialog.addEventListener("close", () => dialog.remove());
  // The page's own shortcuts must not act on the project behind the dialog.
  dialog.addEventListener("keydown", (event) => event.stopPropagation());
  document.body.append(dialog);
  dialog.showModal();
}

function withoutAccounts() {
  return [
    element("p", {}, t("Only this computer reaches this server. To pass the project on, export it as a file.")),
    element("p", {}, t("To share by link with a class or a team, start the server with accounts:")),
    element("pre", { class: "notice" }, "rolewright serve --accounts --addr 0.0.0.0:8080"),
  ];
}

/** @param {string} url */
async function linkSections(url) {
  /** @type {{links: Link[]}} */
  const { links } = await request(url);
  const failure = element("p", { class: "notice error", role: "alert", hidden: "" });

  /** @param {() => Promise<void>} change */
  const attempt = (change) => {
    failure.hidden = true;
    change().catch((error) => {
      failure.textContent = error.message;
      failure.hidden = false;
    });
  };

  /**
   * @param {string} access
   * @param {string} title
   * @param {string} meaning
   */
  const section = (access, title, meaning) => {
    const create = button(t("Create a link"), () => attempt(async () => {
      add(await request(url, { body: { access } })).focus();
    }));
    const heading = element("div", { class: "row" }, element("h3", { class: "grow" }, title), create);
    const holder = element("section", { class: "stack", "data-access": access }, heading, element("p", { class: "muted" }, meaning));

    /** @param {Link} link */
    const add = (link) => {
      const copy = element("button", { class: "button small", "data-copy-secret": "" }, t("Copy"));
      const revoke = button(t("Revoke"), () => attempt(async () => {
        await request(`${url}/${link.id}`, { method: "DELETE" });
        row.remove();
        create.focus();
      }));
      revoke.classList.add("danger");
      const row = element("div", { class: "secret row" }, element("input", { class: "grow", readonly: "", value: link.url, "aria-label": title }), copy, revoke);
      holder.append(row);
      return copy;
    };
    for (const link of links) if (link.access === access) add(link);
    return holder;
  };

  return [
    element("p", {}, t("The project is private to you. A link opens it to anyone who has that link, until you revoke it.")),
    failure,
    section("view", t("Links to view"), t("People explore, simulate and read the history without an account, and change nothing. Signed in, they can take a copy.")),
    section("edit", t("Links to edit"), t("People change the project itself. Each change is kept in its history.")),
  ];
}
