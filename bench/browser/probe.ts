// Tells when a window is drawn. It runs inside the window, because a driver that attaches to one holds it up.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

export interface Drawn {
  /** Unix time, in milliseconds. */
  at: number;
  /** The text at each selector. */
  texts: string[];
}

/** Makes a page report to `url` after the first frame in which all `selectors` match. It then closes. */
export function addProbe(page: string, selectors: string[], url: string): void {
  const script = `
    const observer = new MutationObserver(look);
    observer.observe(document, { childList: true, subtree: true });
    function look() {
      const found = ${JSON.stringify(selectors)}.map((selector) => document.querySelector(selector));
      if (found.includes(null)) return;
      observer.disconnect();
      // A message that is posted as a frame begins arrives once that frame is painted.
      const { port1, port2 } = new MessageChannel();
      requestAnimationFrame(() => port2.postMessage(null));
      port1.onmessage = async () => {
        const body = JSON.stringify({ at: Date.now(), texts: found.map((element) => element.innerText) });
        await fetch(${JSON.stringify(url)}, { method: "POST", body });
        window.close();
      };
    }`;
  writeFileSync(`${page}.js`, `{${script}}`);
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace("</title>", `</title><script src="${basename(page)}.js"></script>`),
  );
}
