// What every page has: menus, the theme switch, Share, and buttons that copy a link or a token.
import "./lib/menus.js";
import { closest } from "./lib/dom.js";
import { t } from "./lib/i18n.js";
import { toastError } from "./lib/toast.js";

document.addEventListener("click", (event) => {
  const { share, accounts } = closest(event, "[data-share]")?.dataset ?? {};
  if (share) import("./share.js").then(({ openShareDialog }) => openShareDialog(share, accounts !== undefined)).catch(toastError);
});

document.addEventListener("click", async (event) => {
  const button = closest(event, "[data-copy-secret]");
  const field = button?.parentElement?.querySelector("input");
  if (!button || !field) return;
  field.select();
  // Browsers give navigator.clipboard to HTTPS and loopback alone.
  const copied = await navigator.clipboard?.writeText(field.value).then(() => true, () => false) || document.execCommand("copy");
  if (!copied) return;
  button.textContent = t("Copied");
  setTimeout(() => button.replaceChildren(t("Copy")), 2000);
});

document.addEventListener("click", (event) => {
  const chosen = closest(event, "[data-theme-switch] button");
  if (!(chosen instanceof HTMLButtonElement)) return;
  event.preventDefault();
  if (chosen.value) document.documentElement.dataset.theme = chosen.value;
  else delete document.documentElement.dataset.theme;
  for (const button of document.querySelectorAll("[data-theme-switch] button")) {
    button.setAttribute("aria-pressed", String(button === chosen));
  }
  // If the server does not answer, the choice still holds for this page.
  fetch("/preferences", {
    method: "POST",
    headers: { Accept: "application/json" },
    body: new URLSearchParams({ theme: chosen.value }),
    keepalive: true,
  }).catch(() => {});
});
