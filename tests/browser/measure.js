// Returns what is wrong with the geometry of the SVG markup that it is given, as this browser draws it.
(/** @type {string} */ markup) => {
  const canvas = document.querySelector(".canvas");
  canvas.innerHTML = markup;
  const svg = canvas.firstElementChild;
  const all = (selector) => [...svg.querySelectorAll(selector)].map((node) => ({ node, box: node.getBBox() }));
  const holds = (box, x, y, slack) =>
    x > box.x - slack && x < box.x + box.width + slack && y > box.y - slack && y < box.y + box.height + slack;
  const contains = (outer, { x, y, width, height }) => holds(outer, x, y, 0.5) && holds(outer, x + width, y + height, 0.5);
  const overlap = (a, b) =>
    Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x) > 0.5 &&
    Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y) > 0.5;

  const faults = [];
  const things = all(".symbol, .line text");
  things.forEach(({ node, box }, position) => {
    if (!contains(svg.viewBox.baseVal, box)) faults.push(`cut off: ${node.textContent}`);
    for (const other of things.slice(position + 1)) {
      if (overlap(box, other.box)) faults.push(`overlap: ${node.textContent} and ${other.node.textContent}`);
    }
  });
  for (const { node, box } of all(".symbol:not(.junction) text")) {
    if (!contains(node.parentNode.firstElementChild.getBBox(), box)) faults.push(`overflows: ${node.textContent}`);
  }
  for (const path of all(".line path:not(.arrow)")) {
    const { x, y, width, height } = path.box;
    const near = things.filter(({ box }) => overlap(box, { x: x - 1, y: y - 1, width: width + 2, height: height + 2 }));
    for (let along = path.node.getTotalLength(); along > 0 && near.length; along -= 6) {
      const point = path.node.getPointAtLength(along);
      const hit = near.find(({ box }) => holds(box, point.x, point.y, -1.5));
      if (hit) faults.push(`crossed by a line: ${hit.node.textContent}`);
    }
  }
  return [...new Set(faults)];
}
