// Carries calls between the page and the background. It judges nothing: the browser tells the background who is calling.
import { onRestore, post, receive } from "../../injected/window-messages.ts";
import { deliver, resendAll } from "./delivery.ts";

receive("call", async ({ number, call }) => post("reply", { number, reply: await deliver(call) }));

// A page in the back/forward cache misses its replies.
onRestore(resendAll);

chrome.runtime.onMessage.addListener((message: { from?: string; event?: string }) => {
  if (message.from === "background" && message.event === "grantsChanged") post("grantsChanged", {});
});
