// Keep the reader's file and work in the browser's own database, which has room for a large file.
import { BOOK } from "../kept.js";

const done = (request) => new Promise((resolve, reject) => {
  request.onsuccess = request.oncomplete = () => resolve(request.result);
  request.onerror = request.onabort = () => reject(request.error);
});
let database = null;

async function change(action) {
  database ??= done(Object.assign(indexedDB.open(`${BOOK}planner`), {
    onupgradeneeded: ({ target }) => target.result.createObjectStore("kept"),
  }));
  const transaction = (await database).transaction("kept", "readwrite");
  const request = action(transaction.objectStore("kept"));
  await done(transaction);
  return request.result;
}

export const restore = () => change((kept) => kept.get("state")).catch(() => null);

// Keep a state, or forget it if there is none. Tell whether the browser has done so.
export const store = (state) =>
  change((kept) => (state ? kept.put(state, "state") : kept.delete("state"))).then(() => true, () => false);
