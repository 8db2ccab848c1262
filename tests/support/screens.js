// What every screen must pass: axe in both themes, and no sideways scrolling at the popup's width.
import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";

const SIZES = { popup: { width: 380, height: 600 }, tab: { width: 900, height: 740 } };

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
  assert.equal(await page.evaluate(overflowInPopup), 0, `${name} scrolls sideways`);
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

function overflowInPopup() {
  const { dataset } = document.documentElement;
  const before = dataset.page;
  dataset.page = "popup";
  const { scrollWidth, clientWidth } = document.querySelector("main");
  dataset.page = before;
  return scrollWidth - clientWidth;
}

async function photograph(page, name) {
  mkdirSync(process.env.LOUPE_SCREENSHOTS, { recursive: true });
  const before = page.viewport();
  for (const [size, viewport] of Object.entries(SIZES)) {
    await page.setViewport(viewport);
    await page.screenshot({ path: join(process.env.LOUPE_SCREENSHOTS, `${name}-${size}.png`) });
  }
  await page.setViewport(before);
}
