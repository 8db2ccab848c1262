async function call(send, url, init) {
  const response = await send(url, init);
  const isJson = response.headers.get("content-type") === "application/json";
  return {
    status: response.status,
    headers: response.headers,
    body: await (isJson ? response.json() : response.text()),
  };
}

/** A GET without a body, else a POST: of CBOR for bytes, of JSON for the rest. */
export function request(url, body, headers = {}, send = fetch) {
  if (body === undefined) return call(send, url, { headers });
  const [type, payload] = Buffer.isBuffer(body) ? ["cbor", body] : ["json", JSON.stringify(body)];
  return call(send, url, {
    method: "POST",
    headers: { "content-type": `application/${type}`, ...headers },
    body: payload,
  });
}
