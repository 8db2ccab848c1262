chrome.runtime.onMessage.addListener((message, _sender, respond) => {
  if (message.method === "openWindow")
    chrome.windows.create({ url: chrome.runtime.getURL("empty.html"), type: "popup", width: 400, height: 640 });
  respond(message);
});
