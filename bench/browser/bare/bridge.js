window.addEventListener("message", async ({ source, data }) => {
  if (source === window && data?.bare === "call")
    window.postMessage({ bare: "reply", reply: await chrome.runtime.sendMessage(data.call) }, "*");
});
