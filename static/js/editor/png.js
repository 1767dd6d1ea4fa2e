// Downloads the SVG behind each <a data-png> as a PNG image.
import { closest, element } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { toast } from "../lib/toast.js";

/** Browsers give up on a canvas with a longer side. */
const longestSide = 8192;

document.addEventListener("click", async (event) => {
  const link = closest(event, "a[data-png]");
  if (!(link instanceof HTMLAnchorElement)) return;
  event.preventDefault();
  const image = element("img", { src: link.href });
  try {
    await image.decode();
  } catch {
    return toast(t("The diagram could not be loaded."), { error: true });
  }
  const scale = Math.min(2, longestSide / Math.max(image.naturalWidth, image.naturalHeight));
  const canvas = element("canvas");
  canvas.width = Math.ceil(image.naturalWidth * scale);
  canvas.height = Math.ceil(image.naturalHeight * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  element("a", { href: canvas.toDataURL("image/png"), download: `${link.dataset.png}.png` }).click();
});
