// Opens the folders among what was dropped, as the command line does.

/**
 * @param {FileSystemEntry} entry
 * @param {RegExp} wanted the names of the files in a folder that may hold a policy
 * @returns {Promise<File[]>} each called by its path, from the folder on
 */
async function filesIn(entry, wanted) {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    if (!wanted.test(entry.name)) return [];
    /** @type {File} */
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const next = () => /** @type {Promise<FileSystemEntry[]>} */ (new Promise((resolve, reject) => reader.readEntries(resolve, reject)));
  const entries = [];
  for (let batch = await next(); batch.length > 0; batch = await next()) entries.push(...batch);
  entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  return (await Promise.all(entries.map((inner) => filesIn(inner, wanted)))).flat();
}

/**
 * A folder that cannot be opened, or has no such file, stays as it came, and is refused by its name.
 * @param {DataTransfer} dropped
 * @param {RegExp} wanted
 * @returns {Promise<File[]>}
 */
export async function droppedFiles(dropped, wanted) {
  const items = [...dropped.items].filter(({ kind }) => kind === "file");
  const opened = [...dropped.files].map(async (file, i) => {
    const entry = items[i]?.webkitGetAsEntry();
    const inner = entry?.isDirectory ? await filesIn(entry, wanted).catch(() => []) : [];
    return inner.length > 0 ? inner : [file];
  });
  return (await Promise.all(opened)).flat();
}
