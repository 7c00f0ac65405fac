// What the device keeps: small values in local storage, and photos in a database. Neither needs HTTPS.
export const LINK = location.pathname;

// Where the browser refuses to store, values last as long as the page.
const unsaved = new Map();
const unsavedFiles = new Map();

export const isSaving = () => unsaved.size + unsavedFiles.size === 0;

export function read(key) {
  try {
    return unsaved.get(key) ?? JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

export function write(key, value, makeRoom = true) {
  unsaved.delete(key);
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    if (value === null) return;
    if (!makeRoom) return void unsaved.set(key, value);
    // A device that has opened many links is full of their maps, which can be fetched again.
    for (const other of keys()) if (other.startsWith("map ") && other !== `map ${LINK}`) write(other, null);
    write(key, value, false);
  }
}

export function keys() {
  try {
    return [...new Set([...Object.keys(localStorage), ...unsaved.keys()])];
  } catch {
    return [...unsaved.keys()];
  }
}

export const newId = () => [...crypto.getRandomValues(new Uint32Array(4))].map((n) => n.toString(16).padStart(8, "0")).join("");

export const state = {
  ...{ agenda: null, tag: "", checked: 0 },
  ...read(`days ${LINK}`),
  drawing: read(`map ${LINK}`),
  connection: "trying", // then "online", "offline" or "gone"
};

export function keepAgenda() {
  write(`days ${LINK}`, { agenda: state.agenda, tag: state.tag, checked: state.checked });
}

/** Run one request on the store of files, and give its result once that is on the disk. */
function withFiles(mode, request) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("geo-scheduler", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", mode);
      const asked = request(transaction.objectStore("files"));
      transaction.oncomplete = () => resolve(asked.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

export const saveFile = (id, bytes) => withFiles("readwrite", (files) => files.put(bytes, id)).catch(() => unsavedFiles.set(id, bytes));

export const loadFile = async (id) => unsavedFiles.get(id) ?? withFiles("readonly", (files) => files.get(id));

export const dropFile = async (id) => unsavedFiles.delete(id) || withFiles("readwrite", (files) => files.delete(id)).catch(() => {});
