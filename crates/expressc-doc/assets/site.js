// The search box and the switch between light and dark. Text from the index only ever enters the page as text nodes.
"use strict";

const root = document.documentElement;
const MOST_RESULTS = 50;

// A browser may refuse storage to pages on file://. The choice then lasts for one page.
try {
  root.dataset.theme = localStorage.getItem("expressc-theme") ?? "";
} catch {}

function switchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
  root.dataset.theme = theme === system ? "" : theme;
  try {
    localStorage.setItem("expressc-theme", root.dataset.theme);
  } catch {}
}

/** Without case and underscores, so that an EXPRESS name, a Part 21 keyword and a Rust name are all alike. */
const fold = (/** @type {string} */ text) => text.toLowerCase().replaceAll("_", "");

/** @typedef {{name: string, key: string, own: string, kind: string, href: string, detail: string, rank: number}} Entry */

/** @returns {Entry[]} */
function readIndex() {
  const entries = [];
  const add = (name, own, kind, href, detail, rank) =>
    entries.push({ name, key: fold(name), own: fold(own), kind, href, detail, rank });
  for (const [schema, folder, about, items] of window.searchIndex) {
    add(schema, schema, "schema", `${folder}/index.html`, about, 0);
    for (const [name, kind, file, summary, members] of items) {
      const [href, part] = [`${folder}/${file}`, kind === "entity" ? "attribute" : "item"];
      add(name, name, kind, href, [window.searchIndex.length > 1 && schema, summary].filter(Boolean).join(" · "), 0);
      for (const member of members) add(`${name}.${member}`, member, part, `${href}#${part}.${member.toLowerCase()}`, "", 1);
    }
  }
  return entries;
}

/** The best first: the whole name, then its start, then any part of it, and last the words of a summary. */
function find(/** @type {Entry[]} */ entries, /** @type {string[]} */ words) {
  const whole = words.join("");
  const score = ({ key, own, detail, rank }) => {
    const name = whole.includes(".") ? key : own;
    if (name === whole) return rank * 1.5;
    if (name.startsWith(whole)) return 1 + rank * 3;
    if (name.includes(whole)) return 2 + rank * 3;
    if (words.every((word) => key.includes(word)) && words.some((word) => name.includes(word))) return 3 + rank * 3;
    return detail && words.every((word) => detail.toLowerCase().includes(word)) ? 7 : Infinity;
  };
  const scored = entries.map((entry) => ({ entry, score: score(entry) })).filter(({ score }) => score < Infinity);
  return scored.sort((a, b) => a.score - b.score || a.entry.name.length - b.entry.name.length).map(({ entry }) => entry);
}

function element(/** @type {string} */ tag, /** @type {object} */ properties, /** @type {(Node|string)[]} */ ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** The name with what was typed marked, and free to wrap after an underscore or a dot. */
function marked(/** @type {string} */ name, /** @type {string[]} */ words) {
  const patterns = words.map((word) => [...word.replace(/[^a-z0-9]/g, "")].join("[_.]*")).filter(Boolean);
  const pieces = patterns.length ? name.split(new RegExp(`(${patterns.join("|")})`, "i")) : [name];
  const breakable = (piece) => piece.split(/(?<=[_.])/).flatMap((word) => (/[_.]$/.test(word) ? [word, element("wbr")] : word));
  return pieces.map((piece, position) => element(position % 2 ? "mark" : "span", {}, ...breakable(piece)));
}

function setUpSearch() {
  const [input, results] = [document.getElementById("search"), document.getElementById("results")];
  let [entries, isRequested, isEntered, selected] = [null, false, false, 0];
  const options = () => results.querySelectorAll("a");

  function reveal(/** @type {boolean} */ isOpen) {
    results.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
  }

  function select(/** @type {number} */ position) {
    const all = options();
    selected = all.length ? (position + all.length) % all.length : 0;
    all.forEach((option, at) => (option.ariaSelected = String(at === selected)));
    input.setAttribute("aria-activedescendant", all[selected]?.id ?? "");
    all[selected]?.scrollIntoView({ block: "nearest" });
  }

  function show() {
    const words = fold(input.value).split(/\s+/).filter(Boolean);
    if (!entries) return;
    const found = words.length ? find(entries, words) : [];
    const option = ({ name, kind, href, detail }, at) =>
      element("a", { id: `result-${at}`, role: "option", tabIndex: -1, href: root.dataset.top + href },
        element("span", { className: "tally" }, kind), element("code", {}, ...marked(name, words)), element("small", {}, detail));
    results.replaceChildren(...found.slice(0, MOST_RESULTS).map(option));
    if (!found.length) results.append(element("p", {}, "Nothing matches."));
    if (found.length > MOST_RESULTS) results.append(element("p", {}, `${found.length - MOST_RESULTS} more. Type on to narrow them.`));
    reveal(words.length > 0);
    select(0);
  }

  // The index is loaded on first use, so that it costs a page nothing.
  input.addEventListener("focus", () => {
    if (isRequested) return show();
    isRequested = true;
    const onload = () => {
      entries = readIndex();
      show();
      if (isEntered) options()[0]?.click();
    };
    document.head.append(element("script", { src: `${root.dataset.top}search.js`, onload }));
  });
  input.addEventListener("input", show);
  input.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") select(selected + (event.key === "ArrowDown" ? 1 : -1));
    else if (event.key === "Enter" && !entries) isEntered = true;
    else if (event.key === "Enter") options()[selected]?.click();
    else if (event.key === "Escape") input.blur();
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", () => reveal(false));
  results.addEventListener("mousedown", (event) => event.preventDefault());
  results.addEventListener("click", () => input.blur());
  document.addEventListener("keydown", (event) => {
    const isShortcut = event.ctrlKey || event.metaKey ? event.key === "k" : event.key === "/";
    if (!isShortcut || event.target === input) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}

/** Where a diagram is wider than the screen, starts with what it is about and its attributes in view. */
function scrollDiagrams() {
  for (const centre of document.querySelectorAll(".canvas .centre")) {
    const canvas = centre.closest(".canvas");
    const [inner, outer] = [centre.getBoundingClientRect(), canvas.getBoundingClientRect()];
    canvas.scrollLeft += inner.left - outer.left - 24;
  }
}

document.addEventListener("DOMContentLoaded", () => {
  document.getElementById("theme").addEventListener("click", switchTheme);
  setUpSearch();
  scrollDiagrams();
});
