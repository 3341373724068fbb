// Returns what is wrong with the geometry of the SVG markup that it is given, as this browser
// draws it. The file is one expression, since Playwright evaluates it.
(/** @type {string} */ markup) => {
  /** @typedef {{x: number, y: number, width: number, height: number}} Box */

  // Less than this many pixels is rounding.
  const TOLERANCE = 0.5;
  // A line may touch the outline of a box, and so reach this far into it.
  const TOUCH = 1.5;
  // Between the points at which a line is tested.
  const STEP = 6;

  const canvas = document.querySelector(".canvas");
  canvas.innerHTML = markup;
  const svg = canvas.firstElementChild;

  /** @param {string} selector */
  function measure(selector) {
    return [...svg.querySelectorAll(selector)].map((node) => ({ node, box: node.getBBox() }));
  }

  /** @type {(box: Box, by: number) => Box} */
  const grown = (box, by) => ({
    x: box.x - by,
    y: box.y - by,
    width: box.width + 2 * by,
    height: box.height + 2 * by,
  });

  /** @type {(box: Box, x: number, y: number) => boolean} */
  const holds = (box, x, y) =>
    x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;

  /** @type {(outer: Box, inner: Box) => boolean} */
  const contains = (outer, { x, y, width, height }) => {
    const room = grown(outer, TOLERANCE);
    return holds(room, x, y) && holds(room, x + width, y + height);
  };

  /** @type {(a: Box, b: Box) => boolean} */
  const overlap = (a, b) => {
    const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
    const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
    return width > TOLERANCE && height > TOLERANCE;
  };

  const faults = new Set();
  const obstacles = measure(".symbol, .line text");

  for (const [position, { node, box }] of obstacles.entries()) {
    if (!contains(svg.viewBox.baseVal, box)) {
      faults.add(`cut off: ${node.textContent}`);
    }
    for (const other of obstacles.slice(position + 1)) {
      if (overlap(box, other.box)) {
        faults.add(`overlap: ${node.textContent} and ${other.node.textContent}`);
      }
    }
  }

  for (const { node, box } of measure(".symbol:not(.junction) text")) {
    const outline = node.parentNode.firstElementChild.getBBox();
    if (!contains(outline, box)) {
      faults.add(`overflows: ${node.textContent}`);
    }
  }

  for (const path of measure(".line path:not(.arrow)")) {
    // The box of a straight line has no area until it is grown.
    const near = obstacles.filter(({ box }) => overlap(box, grown(path.box, 1)));
    if (near.length === 0) {
      continue;
    }
    for (let along = path.node.getTotalLength(); along > 0; along -= STEP) {
      const point = path.node.getPointAtLength(along);
      const hit = near.find(({ box }) => holds(grown(box, -TOUCH), point.x, point.y));
      if (hit) {
        faults.add(`crossed by a line: ${hit.node.textContent}`);
      }
    }
  }
  return [...faults];
}
