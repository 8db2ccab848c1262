// The popup runs this before all else, so that a stopped background starts while the screens are still loading.
import type { ScreenRequest } from "#background";

const request: ScreenRequest = { type: "status" };
chrome.runtime.sendMessage({ from: "screen", request }).catch(() => undefined);
