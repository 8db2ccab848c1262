// Working a page as a person does: by the words on its buttons and labels.
import type { ElementHandle, Page } from "puppeteer-core";

const PATIENCE_MS = 60_000;

/** Waits until `check` gives something truthy. For what the browser offers no event for. */
export async function until<Found>(
  what: string,
  check: () => Promise<Found | undefined | null | false>,
): Promise<Found> {
  for (const deadline = performance.now() + PATIENCE_MS; performance.now() < deadline;) {
    const found = await check();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 40));
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** The first element at an XPath, once there is one. A failure quotes the page. */
export async function find(page: Page, xpath: string): Promise<ElementHandle> {
  try {
    return await until(xpath, async () => {
      const handle = await page.evaluateHandle(
        (path) => document.evaluate(path, document, null, XPathResult.FIRST_ORDERED_NODE_TYPE).singleNodeValue,
        xpath,
      );
      return handle.asElement() as ElementHandle | null;
    });
  } catch (error) {
    const alerts = await page.$$eval("h1, [role=alert]", (all) => all.map((one) => one.textContent)).catch(() => []);
    throw new Error(`Found no ${xpath}. The page says: ${alerts.join(" | ")}`, { cause: error });
  }
}

export async function textAt(page: Page, xpath: string): Promise<string> {
  return (await find(page, xpath)).evaluate((element) => (element as HTMLElement).innerText);
}

/** All that the page shows, once that includes `text`. */
export async function waitForText(page: Page, text: string): Promise<string> {
  return textAt(page, `//body[contains(., "${text}")]`);
}

/** Clicks the button, label or summary that has this name, within the element at the XPath `scope`. */
export async function click(page: Page, name: string, scope = ""): Promise<void> {
  await page.bringToFront();
  const named = `normalize-space()="${name}" or @aria-label="${name}" or strong="${name}" or span/strong="${name}"`;
  await (
    await find(page, `${scope}//*[self::button or self::label or self::summary][${named}][not(@disabled)]`)
  ).click();
}

const labelled = (label: string, scope = ""): string => `${scope}//*[@id=//label[starts-with(., "${label}")]/@for]`;

/** Replaces a field's text, as pasting over it does. */
export async function fill(page: Page, label: string, text: string): Promise<void> {
  await page.bringToFront();
  const field = await find(page, labelled(label));
  await field.evaluate((element, pasted) => {
    (element as HTMLInputElement).focus();
    (element as HTMLInputElement).select();
    document.execCommand("insertText", false, pasted);
  }, text);
}

/** Picks a drop-down's option by the start of its name. */
export async function choose(page: Page, label: string, option: string, scope = ""): Promise<void> {
  const select = labelled(label, scope);
  const found = await find(page, `${select}/option[starts-with(., "${option}")]`);
  const value = await found.evaluate((element) => (element as HTMLOptionElement).value);
  await (await find(page, select)).select(value);
}
