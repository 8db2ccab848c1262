{
  let answer;
  window.addEventListener("message", ({ source, data }) => {
    if (source === window && data?.bare === "reply") answer(data.reply);
  });
  const send = (method, args) =>
    new Promise((resolve) => {
      answer = (reply) => resolve(reply.args);
      window.postMessage({ bare: "call", call: { method, args } }, "*");
    });
  window.api = {
    getBalance: (...args) => send("getBalance", args),
    getUtxos: (...args) => send("getUtxos", args),
    openWindow: () => send("openWindow", []),
  };
}
