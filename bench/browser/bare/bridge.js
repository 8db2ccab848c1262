// Firefox gives an extension's pages a random host.
document.documentElement.dataset.barePopup = chrome.runtime.getURL("empty.html");

window.addEventListener("message", async ({ source, data }) => {
  if (source === window && data?.bare === "call")
    window.postMessage({ bare: "reply", reply: await chrome.runtime.sendMessage(data.call) }, "*");
});
