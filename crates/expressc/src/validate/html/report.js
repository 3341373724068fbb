// The filter of a report. The page can be read without it.
"use strict";

// A filter that leaves more findings than this opens no group, since laying them all out would stall the typing.
const MOST_FINDINGS_OPENED = 300;

function all(selector, root = document) {
  return [...root.querySelectorAll(selector)];
}

function readGroups() {
  return all(".group").map((element) => {
    const heading = element.querySelector(".about").textContent;
    const file = element.closest("article")?.querySelector("bdi").textContent ?? "";
    const findings = all(".finding", element).map((finding) => ({
      element: finding,
      text: `${file} ${heading} ${finding.textContent}`.toLowerCase(),
    }));
    return { element, findings, startsOpen: element.open };
  });
}

// Each word must occur. `#12` means that instance, and not `#123`.
function matcher(query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const tests = words.map((word) => {
    if (!/^#\d+$/.test(word)) return (text) => text.includes(word);
    const pattern = new RegExp(`${word}(?!\\d)`);
    return (text) => pattern.test(text);
  });
  return (text) => tests.every((test) => test(text));
}

// Returns how many findings are left.
function hideOthers(groups, query) {
  const matches = matcher(query);
  let count = 0;
  for (const group of groups) {
    const before = count;
    for (const finding of group.findings) {
      finding.element.hidden = !matches(finding.text);
      if (!finding.element.hidden) count += 1;
    }
    group.element.hidden = count === before;
  }
  for (const further of all(".further")) {
    further.hidden = !further.querySelector(".finding:not([hidden])");
  }
  for (const section of all(".importance")) {
    section.hidden = !section.querySelector(".group:not([hidden])");
  }
  return count;
}

function describeMatches(count) {
  const listed = all(".finding").length;
  const omitted = all(".omitted").reduce((sum, note) => sum + Number(note.dataset.count), 0);
  const sentence = `The filter leaves ${count} of the ${listed} findings on this page.`;
  return omitted ? `${sentence} It cannot search the ${omitted} that the page leaves out.` : sentence;
}

function applyFilter(groups, query) {
  const count = hideOthers(groups, query);
  const isFiltering = query.trim() !== "";
  const opensMatches = isFiltering && count <= MOST_FINDINGS_OPENED;
  for (const group of groups) group.element.open = opensMatches || group.startsOpen;
  for (const further of all(".further")) further.open = opensMatches;
  document.body.classList.toggle("filtered", isFiltering);
  document.getElementById("matches").textContent = isFiltering ? describeMatches(count) : "";
}

function start() {
  const filter = document.getElementById("filter");
  if (!filter) return;
  const groups = readGroups();
  const words = document.getElementById("words");
  const fold = document.getElementById("fold");
  words.addEventListener("input", () => applyFilter(groups, words.value));

  let isUnfolded = false;
  fold.addEventListener("click", () => {
    isUnfolded = !isUnfolded;
    for (const group of groups) group.element.open = isUnfolded;
    fold.textContent = isUnfolded ? "Close all" : "Open all";
  });

  // Paper cannot be clicked.
  let closedOnScreen = [];
  addEventListener("beforeprint", () => {
    closedOnScreen = all(".group:not([open])");
    for (const element of closedOnScreen) element.open = true;
  });
  addEventListener("afterprint", () => {
    for (const element of closedOnScreen) element.open = false;
  });
  filter.hidden = false;
}

start();
