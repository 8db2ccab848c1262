async function call(url, init) {
  const response = await fetch(url, init);
  const isJson = response.headers.get("content-type") === "application/json";
  return {
    status: response.status,
    headers: response.headers,
    body: await (isJson ? response.json() : response.text()),
  };
}

/** A GET without a body, else a POST: of CBOR for bytes, of JSON for the rest. */
export function request(url, body, headers = {}) {
  if (body === undefined) return call(url, { headers });
  const [type, payload] = Buffer.isBuffer(body) ? ["cbor", body] : ["json", JSON.stringify(body)];
  return call(url, { method: "POST", headers: { "content-type": `application/${type}`, ...headers }, body: payload });
}
