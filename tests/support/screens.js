// What every screen must pass: axe in both themes, and nothing cut off in any of its homes.
import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";

const HOMES = {
  popup: { width: 380, height: 600 },
  panel: { width: 320, height: 760 },
  tab: { width: 1280, height: 800 },
};
/** At 200% a popup keeps its width and has half its height, and a tab has half of each. */
const SIZES = { ...HOMES, "popup at 200%": { width: 380, height: 300 }, "tab at 200%": { width: 640, height: 400 } };

/** Also saves pictures of the screen in the folder LOUPE_SCREENSHOTS, if that is set. Only Chrome takes those. */
export async function checkScreen(page, name) {
  await page.bringToFront();
  if (!(await page.evaluate(() => "axe" in globalThis))) await page.evaluate(`${axe.source};0`);
  const isChrome = page.url().startsWith("chrome-extension:");
  for (const theme of ["dark", "light"]) {
    await page.evaluate(useTheme, theme);
    assert.deepEqual(await page.evaluate(violations), [], `${name}, ${theme}`);
    if (isChrome && process.env.LOUPE_SCREENSHOTS) await photograph(page, `${name}-${theme}`);
  }
  assert.deepEqual(await page.evaluate(clippedParts, SIZES), [], `${name} is cut off`);
}

/** Firefox cannot be told to prefer a theme, so the style sheet's own condition is switched. */
function useTheme(theme) {
  globalThis.darkRules ??= [...document.styleSheets[0].cssRules].filter((rule) => /dark/.test(rule.media?.mediaText));
  for (const rule of globalThis.darkRules) rule.media.mediaText = theme === "dark" ? "all" : "not all";
  document.documentElement.style.colorScheme = theme;
}

async function violations() {
  const found = await globalThis.axe.run({ resultTypes: ["violations"], preload: false });
  return found.violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}

/** Lays what is drawn out at each size in turn. The window is left alone, so that no screen starts again. */
function clippedParts(sizes) {
  const { dataset } = document.documentElement;
  const [screen, frame] = [".screen", ".frame"].map((selector) => document.querySelector(selector));
  const [page, frameClass] = [dataset.page, frame?.className];
  const clipped = [];
  dataset.page = "panel";
  for (const [size, { width, height }] of Object.entries(sizes)) {
    const hasSidebar = size === "tab" && frame !== null;
    frame?.classList.toggle("wide", hasSidebar);
    Object.assign(screen.style, { width: `${hasSidebar ? width - 248 : width}px`, height: `${height}px` });
    for (const part of document.querySelectorAll("header, main, footer, .sidebar, .button, .sections button")) {
      const excess = part.scrollWidth - part.clientWidth;
      if (excess > 1)
        clipped.push(`${size}: ${part.tagName} "${part.textContent.slice(0, 40)}" is ${excess} px too wide`);
    }
    const { clientHeight, scrollHeight } = document.querySelector("main");
    if (clientHeight < Math.min(scrollHeight, 100)) clipped.push(`${size}: the content has ${clientHeight} px`);
  }
  Object.assign(screen.style, { width: "", height: "" });
  dataset.page = page;
  if (frame) frame.className = frameClass;
  return clipped;
}

async function photograph(page, name) {
  mkdirSync(process.env.LOUPE_SCREENSHOTS, { recursive: true });
  const before = page.viewport();
  const isPopup = page.url().includes("/popup.html");
  for (const [size, viewport] of Object.entries(isPopup ? { popup: HOMES.popup } : HOMES)) {
    await page.setViewport(viewport);
    await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
    await page.screenshot({ path: join(process.env.LOUPE_SCREENSHOTS, `${name}-${size}.png`) });
  }
  await page.setViewport(before);
}
