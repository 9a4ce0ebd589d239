// Evaluates to a list of what is wrong with the page as the browser has laid it out.
(() => {
  const faults = [];
  for (const e of document.querySelectorAll("#leak, script, link, img, iframe, object, [src]")) {
    faults.push(`unexpected element ${e.tagName}`);
  }
  for (const e of performance.getEntriesByType("resource")) faults.push(`fetched ${e.name}`);
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  if (getComputedStyle(document.querySelector(".cards")).display !== "grid") faults.push("no style sheet");

  const tiles = [...document.querySelectorAll(".figures div")];
  for (const tile of tiles.filter((tile) => tile.offsetTop === tiles.at(-1).offsetTop)) {
    const width = tile.offsetWidth;
    tile.style.flexGrow = 0;
    if (width > tile.offsetWidth + 2) faults.push(`the leftover tile "${tile.textContent}" is stretched`);
    tile.style.flexGrow = "";
  }

  for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.viewBox.baseVal;
    const fault = (text) => faults.push(`${svg.ariaLabel}: ${text}`);
    const parts = [...svg.children].map((e) => ({ tag: e.tagName, text: e.textContent, box: e.getBBox() }));
    for (const { tag, text, box } of parts) {
      if (box.x < -1 || box.y < -1 || box.x + box.width > frame.width + 1 || box.y + box.height > frame.height + 1) {
        fault(`${tag} "${text}" is cut off`);
      }
    }
    const labels = parts.filter((part) => part.tag === "text");
    const shared = (a, b, from, size) => Math.min(a[from] + a[size], b[from] + b[size]) - Math.max(a[from], b[from]);
    labels.forEach((a, i) => {
      for (const b of labels.slice(0, i)) {
        if (shared(a.box, b.box, "x", "width") > 1 && shared(a.box, b.box, "y", "height") > 4) {
          fault(`"${a.text}" covers "${b.text}"`);
        }
      }
    });
  }
  return faults;
})();
