{
  /** @type {(reply: { args: unknown[] }) => void} */
  let answer;
  window.addEventListener("message", ({ source, data }) => {
    if (source === window && data?.bare === "reply") answer(data.reply);
  });
  /** @type {(method: string) => (...args: unknown[]) => Promise<unknown>} */
  const echoing =
    (method) =>
    (...args) =>
      new Promise((resolve) => {
        answer = (reply) => resolve(reply.args);
        window.postMessage({ bare: "call", call: { method, args } }, "*");
      });
  const api = { getBalance: echoing("getBalance"), getUtxos: echoing("getUtxos"), openWindow: echoing("openWindow") };
  Object.assign(window, { api });
}
