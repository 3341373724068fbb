// The search box and the switch between light and dark.
// Text from the index only ever enters the page as text nodes.
"use strict";

const root = document.documentElement;
const THEME_KEY = "expressc-theme";
const MOST_RESULTS = 50;

// This runs before the page is drawn, so that it never shows in the wrong theme.
try {
  root.dataset.theme = localStorage.getItem(THEME_KEY) ?? "";
} catch {
  // A browser may refuse storage to pages on file://.
}

function switchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const current = root.dataset.theme || system;
  const chosen = current === "dark" ? "light" : "dark";
  // Choosing the system's theme means following the system again.
  root.dataset.theme = chosen === system ? "" : chosen;
  try {
    localStorage.setItem(THEME_KEY, root.dataset.theme);
  } catch {
    // Without storage, the choice lasts for this page.
  }
}

/**
 * Drops case and underscores, so that an EXPRESS name, a Part 21 keyword and a Rust name are alike.
 * @param {string} text
 */
function fold(text) {
  return text.toLowerCase().replaceAll("_", "");
}

/**
 * Something that can be found.
 * @typedef {object} Entry
 * @property {string} name  As it is shown: `coil`, or `coil.width` for a member.
 * @property {string} fullKey  The name, folded.
 * @property {string} ownKey  The last part of the name, folded.
 * @property {string} kind
 * @property {string} href  From the top of the site.
 * @property {string} detail  The line below the name.
 * @property {boolean} isMember  Whether it is an attribute or an enumeration item.
 */

/**
 * @param {string} name
 * @param {string} kind
 * @param {string} href
 * @param {string} detail
 * @returns {Entry}
 */
function pageEntry(name, kind, href, detail) {
  const key = fold(name);
  return { name, fullKey: key, ownKey: key, kind, href, detail, isMember: false };
}

/**
 * @param {Entry} owner
 * @param {string} member
 * @returns {Entry}
 */
function memberEntry(owner, member) {
  const name = `${owner.name}.${member}`;
  const kind = owner.kind === "entity" ? "attribute" : "item";
  return {
    name,
    fullKey: fold(name),
    ownKey: fold(member),
    kind,
    href: `${owner.href}#${kind}.${member.toLowerCase()}`,
    detail: "",
    isMember: true,
  };
}

/**
 * Reads what `search.js` has defined.
 * @returns {Entry[]}
 */
function readIndex() {
  const entries = [];
  const hasSeveralSchemas = window.searchIndex.length > 1;
  for (const [schema, folder, schemaSummary, items] of window.searchIndex) {
    entries.push(pageEntry(schema, "schema", `${folder}/index.html`, schemaSummary));
    for (const [name, kind, file, summary, members] of items) {
      const details = hasSeveralSchemas ? [schema, summary] : [summary];
      const detail = details.filter(Boolean).join(" · ");
      const entry = pageEntry(name, kind, `${folder}/${file}`, detail);
      entries.push(entry);
      for (const member of members) {
        entries.push(memberEntry(entry, member));
      }
    }
  }
  return entries;
}

/**
 * How poorly an entry matches, or Infinity if it does not. The best is the whole name, then its
 * start, any part of it, its words in any order, and last the words of a summary.
 * @param {Entry} entry
 * @param {string[]} words  Folded.
 */
function penalty(entry, words) {
  const query = words.join("");
  const key = query.includes(".") ? entry.fullKey : entry.ownKey;
  // Members far outnumber pages, so only an exact one comes before any page.
  const memberPenalty = entry.isMember ? 3 : 0;
  if (key === query) {
    return entry.isMember ? 1.5 : 0;
  }
  if (key.startsWith(query)) {
    return 1 + memberPenalty;
  }
  if (key.includes(query)) {
    return 2 + memberPenalty;
  }
  const hasAllWords = words.every((word) => entry.fullKey.includes(word));
  if (hasAllWords && words.some((word) => key.includes(word))) {
    return 3 + memberPenalty;
  }
  const detail = entry.detail.toLowerCase();
  return words.every((word) => detail.includes(word)) ? 7 : Infinity;
}

/**
 * The matches, the best first, and among equals the shortest.
 * @param {Entry[]} entries
 * @param {string[]} words
 */
function find(entries, words) {
  if (words.length === 0) {
    return [];
  }
  return entries
    .map((entry) => ({ entry, penalty: penalty(entry, words) }))
    .filter((match) => match.penalty < Infinity)
    .sort((a, b) => a.penalty - b.penalty || a.entry.name.length - b.entry.name.length)
    .map((match) => match.entry);
}

/**
 * @param {string} tag
 * @param {object} [properties]
 * @param {(Node|string)[]} children
 */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/**
 * Lets the text wrap after an underscore or a dot.
 * @param {string} text
 */
function breakable(text) {
  const nodes = [];
  for (const word of text.split(/(?<=[_.])/)) {
    nodes.push(word);
    if (/[_.]$/.test(word)) {
      nodes.push(element("wbr"));
    }
  }
  return nodes;
}

/**
 * A regular expression that finds a folded word in a name that still has its separators.
 * @param {string} word
 */
function patternFor(word) {
  const letters = word.match(/[a-z0-9]/g) ?? [];
  return letters.join("[_.]*");
}

/**
 * The name, with what was typed marked.
 * @param {string} name
 * @param {string[]} words
 */
function marked(name, words) {
  const pattern = words.map(patternFor).filter(Boolean).join("|");
  // Splitting at a group keeps the matches, as every second piece.
  const pieces = pattern ? name.split(new RegExp(`(${pattern})`, "i")) : [name];
  return pieces.map((piece, position) => {
    const tag = position % 2 === 1 ? "mark" : "span";
    return element(tag, {}, ...breakable(piece));
  });
}

/**
 * @param {Entry} entry
 * @param {number} position
 * @param {string[]} words
 */
function resultOption(entry, position, words) {
  const href = root.dataset.top + entry.href;
  return element(
    "a",
    { id: `result-${position}`, role: "option", tabIndex: -1, href },
    element("span", { className: "tally" }, entry.kind),
    element("code", {}, ...marked(entry.name, words)),
    element("small", {}, entry.detail),
  );
}

class SearchBox {
  input = /** @type {HTMLInputElement} */ (document.getElementById("search"));
  results = /** @type {HTMLElement} */ (document.getElementById("results"));
  /** @type {Entry[] | null} Null until the index has arrived. */
  entries = null;
  isIndexRequested = false;
  /** Whether Enter was pressed before the index had arrived. */
  isEnterPending = false;
  selected = 0;

  listen() {
    this.input.addEventListener("focus", () => this.onFocus());
    this.input.addEventListener("input", () => this.showResults());
    this.input.addEventListener("keydown", (event) => this.onKey(event));
    this.input.addEventListener("blur", () => this.setOpen(false));
    // Taking the focus would close the list before the click has arrived.
    this.results.addEventListener("mousedown", (event) => event.preventDefault());
    this.results.addEventListener("click", () => this.input.blur());
    document.addEventListener("keydown", (event) => this.onPageKey(event));
  }

  /** The index is loaded on first use, so that it costs a page nothing. */
  onFocus() {
    if (this.isIndexRequested) {
      this.showResults();
      return;
    }
    this.isIndexRequested = true;
    const src = `${root.dataset.top}search.js`;
    document.head.append(element("script", { src, onload: () => this.onIndexLoaded() }));
  }

  onIndexLoaded() {
    this.entries = readIndex();
    this.showResults();
    if (this.isEnterPending) {
      this.openSelected();
    }
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    switch (event.key) {
      case "ArrowDown":
        this.select(this.selected + 1);
        break;
      case "ArrowUp":
        this.select(this.selected - 1);
        break;
      case "Enter":
        this.openSelected();
        break;
      case "Escape":
        this.input.blur();
        break;
      default:
        return;
    }
    event.preventDefault();
  }

  /** @param {KeyboardEvent} event */
  onPageKey(event) {
    const shortcut = event.ctrlKey || event.metaKey ? "k" : "/";
    if (event.key !== shortcut || event.target === this.input) {
      return;
    }
    event.preventDefault();
    this.input.focus();
    this.input.select();
  }

  options() {
    return this.results.querySelectorAll("a");
  }

  openSelected() {
    if (!this.entries) {
      this.isEnterPending = true;
      return;
    }
    this.options()[this.selected]?.click();
  }

  /** @param {boolean} isOpen */
  setOpen(isOpen) {
    this.results.hidden = !isOpen;
    this.input.ariaExpanded = String(isOpen);
  }

  /** @param {number} position  Past either end of the list, it wraps round. */
  select(position) {
    const options = this.options();
    this.selected = options.length ? (position + options.length) % options.length : 0;
    const selected = options[this.selected];
    for (const option of options) {
      option.ariaSelected = String(option === selected);
    }
    this.input.setAttribute("aria-activedescendant", selected?.id ?? "");
    selected?.scrollIntoView({ block: "nearest" });
  }

  showResults() {
    if (!this.entries) {
      return;
    }
    const words = fold(this.input.value).split(/\s+/).filter(Boolean);
    const found = find(this.entries, words);
    const shown = found.slice(0, MOST_RESULTS);
    const options = shown.map((entry, position) => resultOption(entry, position, words));
    this.results.replaceChildren(...options);

    const hidden = found.length - shown.length;
    if (found.length === 0) {
      this.results.append(element("p", {}, "Nothing matches."));
    } else if (hidden > 0) {
      this.results.append(element("p", {}, `${hidden} more. Type on to narrow them.`));
    }
    this.setOpen(words.length > 0);
    this.select(0);
  }
}

/** Where a diagram is wider than the screen, brings its centre and its attributes into view. */
function scrollDiagrams() {
  const margin = 24;
  for (const centre of document.querySelectorAll(".canvas .centre")) {
    const canvas = centre.closest(".canvas");
    const offset = centre.getBoundingClientRect().left - canvas.getBoundingClientRect().left;
    canvas.scrollLeft += offset - margin;
  }
}

document.addEventListener("DOMContentLoaded", () => {
  document.getElementById("theme").addEventListener("click", switchTheme);
  new SearchBox().listen();
  scrollDiagrams();
});
