// A page that goes round the provider and speaks to the bridge itself, and keeps all that it hears.

function misbehave() {
  window.heard = [];
  window.addEventListener("message", ({ data }) => window.heard.push(data));

  let lastNumber = 1_000_000;
  /** Hands the bridge a call just as it is written, and gives the reply. */
  window.send = (call, extra = {}, post = (message) => window.postMessage(message, "*")) =>
    new Promise((resolve) => {
      const number = extra.number ?? ++lastNumber;
      window.addEventListener("message", function listen({ data }) {
        if (data?.loupe !== "reply" || data.number !== number) return;
        window.removeEventListener("message", listen);
        resolve(data.reply);
      });
      post({ ...extra, loupe: "call", number, call });
    });

  window.addFrame = (attributes) =>
    new Promise((resolve) => {
      const frame = document.createElement("iframe");
      for (const [name, value] of Object.entries(attributes)) frame.setAttribute(name, value);
      frame.onload = () => resolve(frame);
      document.body.append(frame);
    });

  /** Starts many calls at once, and gives how many ended in each way: "ok" or an error's code. */
  window.flood = async (count, ask) => {
    const endings = {};
    const note = (ending) => void (endings[ending] = (endings[ending] ?? 0) + 1);
    const one = (_, index) =>
      ask(index).then(
        () => note("ok"),
        ({ code }) => note(code),
      );
    await Promise.all(Array.from({ length: count }, one));
    return endings;
  };
}

export const MISBEHAVING = `<!doctype html><title>A site</title><script>(${misbehave})()</script><body>`;

/** A frame's document, which makes each call and tells the top page how they ended. */
export function reportingFrame(calls) {
  const report = async (calls) => {
    const replies = window.cardano ? await Promise.all(calls.map((call) => window.send(call))) : "not served";
    window.top.postMessage({ report: replies }, "*");
  };
  return `${MISBEHAVING}<script>(${report})(${JSON.stringify(calls)})</script>`;
}

export const rawCall = (method, args = [], session) => ({ method, args: JSON.stringify(args), session });

export const send = (page, call, extra) => page.evaluate((...args) => window.send(...args), call, extra ?? {});

/** What ties a connected page's calls to its grant. */
export const sessionOf = async (page) => (await send(page, rawCall("connection"))).ok.session;

export const heardBy = (page) => page.evaluate(() => JSON.stringify(window.heard));

/** Every form in which a page can hand over a message, short of a call that the bridge would take. */
export function postEverywhere(page, messages) {
  return page.evaluate(async (messages) => {
    for (const message of messages) {
      for (const loupe of [undefined, "screen", "reply", "grantsChanged"]) {
        const data = { ...message, loupe, reply: { ok: message } };
        window.postMessage(data, "*");
        window.postMessage(JSON.stringify(data), "*");
        window.dispatchEvent(new MessageEvent("message", { data, source: window }));
        document.dispatchEvent(new CustomEvent("message", { detail: data, bubbles: true }));
      }
    }
    // The bridge takes messages in order, so by this reply it has seen them all.
    await window.send({ method: "isEnabled", args: "[]" });
  }, messages);
}

/** Tries each way of loading each address, and gives the ways that worked. Frames are left in the page. */
export function tryToLoad(page, urls) {
  return page.evaluate(async (urls) => {
    const loaded = [];
    for (const url of urls) {
      for (const tag of ["iframe", "embed"])
        document.body.append(Object.assign(document.createElement(tag), { src: url }));
      for (const mode of ["cors", "no-cors"])
        if (await fetch(url, { mode }).catch(() => false)) loaded.push(`fetch ${url}`);
      for (const tag of ["script", "img"]) {
        const { type } = await new Promise((end) =>
          document.body.append(Object.assign(document.createElement(tag), { onload: end, onerror: end, src: url })),
        );
        if (type === "load") loaded.push(`${tag} ${url}`);
      }
    }
    return loaded;
  }, urls);
}

/** Runs in a page: puts a `reportingFrame` into a srcdoc, data: or blob: frame, and gives its report. */
export function reportFromFrame(kind, isSandboxed, html) {
  const source = {
    srcdoc: { srcdoc: html },
    data: { src: `data:text/html,${encodeURIComponent(html)}` },
    blob: { src: URL.createObjectURL(new Blob([html], { type: "text/html" })) },
  }[kind];
  return new Promise((resolve) => {
    window.addEventListener("message", ({ data }) => data?.report && resolve(data.report));
    window.addFrame({ ...(isSandboxed && { sandbox: "allow-scripts" }), ...source });
  });
}
