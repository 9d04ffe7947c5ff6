// Keep a few texts in the reader's browser. If it refuses, they last as long as the page.

// Several books can share one host, and with it one storage.
export const BOOK = `knaplit:${new URL("../..", import.meta.url).pathname}`;

export class Kept {
  texts = {};
  refused = false;

  // `onChange` is called when the texts were changed in another tab.
  constructor(name, onChange) {
    this.key = BOOK + name;
    this.load();
    const follow = () => this.load() && onChange();
    addEventListener("storage", ({ key }) => key === this.key && follow());
    addEventListener("pageshow", ({ persisted }) => persisted && follow()); // after Back
  }

  load() {
    if (this.refused) return false; // What the storage holds is older than the page's texts.
    try {
      const stored = Object.entries(JSON.parse(localStorage.getItem(this.key)) ?? {});
      this.texts = Object.fromEntries(stored.filter(([, text]) => typeof text === "string"));
      return true;
    } catch {
      return false;
    }
  }

  save(texts) {
    this.texts = texts;
    const stored = JSON.stringify(texts);
    try {
      if (stored === "{}") localStorage.removeItem(this.key);
      else localStorage.setItem(this.key, stored);
      this.refused = false;
    } catch {
      this.refused = true;
    }
  }
}
