// Holds all that a stand-in head took and sent against hydra-node's published API description.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import YAML from "yaml";
import { dataPath, skipWithoutData } from "./data.js";

const named = (name) => ({ $ref: `api.yaml#/components/schemas/${name}` });
const exactly = (properties) => ({
  type: "object",
  required: Object.keys(properties),
  properties,
  additionalProperties: false,
});
const TEXT = { type: "string" };

/** Where the description disagrees with the node's source of the same release. The source wins. */
const EXCEPTIONS = {
  "InvalidInput has no tag: it is a record with one constructor, written with the default options"({ schemas }) {
    schemas.InvalidInput = exactly({ reason: TEXT, input: TEXT });
  },
  "allTxs is a map from ids to transactions, not a list"({ schemas }) {
    schemas.CoordinatedHeadState.properties.allTxs = { type: "object", additionalProperties: named("Transaction") };
  },
  "committed is a map from parties' keys to UTxO sets, not a list"({ schemas }) {
    if (schemas.InitialState)
      schemas.InitialState.properties.committed = { type: "object", additionalProperties: named("UTxO") };
  },
  "SimpleCommitRequest has no amount, and the Coin that the description gives it is not defined"({ schemas }) {
    schemas.SimpleCommitRequest = exactly({ utxoToCommit: named("UTxO") });
  },
  "DraftCommitTxRequest misspells oneOf, so it would pass anything, and it omits the bare UTxO set"({ schemas }) {
    schemas.DraftCommitTxRequest = { anyOf: ["UTxO", "SimpleCommitRequest", "FullCommitRequest"].map(named) };
  },
  "CommandFailed points into schemas for a payload, which only messages have"(components) {
    for (const [name, schema] of Object.entries(components.schemas))
      components.schemas[name] = JSON.parse(JSON.stringify(schema).replace(/(\/schemas\/\w+)\/payload/g, "$1"));
  },
};

/** The description gives no status codes, and of the replies below 200's, only those of the two submitting routes. */
function undescribedReply(route, status) {
  const timedOut = (tag) => exactly({ tag: { const: tag }, timeout: TEXT });
  if (route === "POST /transaction") return status === 202 ? timedOut("SubmitTxSubmitted") : status === 400 && TEXT;
  if (status === 202) return timedOut(route === "POST /decommit" ? "DecommitSubmitted" : "RecoverSubmitted");
  if (status === 200) return false;
  return route === "POST /commit" ? { anyOf: [TEXT, named("PostTxError")] } : TEXT;
}

const loaded = new Map();

function load(version) {
  const text = readFileSync(dataPath("hydra", `api-${version}.yaml`), "utf8");
  const { components, channels } = YAML.parse(text.replace(/https:[^"\s]*\/cardano\.json/g, "cardano.json"));
  for (const amend of Object.values(EXCEPTIONS)) amend(components);
  const cardano = JSON.parse(readFileSync(dataPath("hydra", "cardanonical", "cardano.json"), "utf8"));
  const ajv = addFormats(new Ajv({ strict: false, logger: false, validateSchema: false }));
  ajv.addSchema({ definitions: cardano.definitions }, "cardano.json").addSchema({ components }, "api.yaml");
  const compiled = new Map();

  function check(schema, value, what) {
    const key = JSON.stringify(schema);
    if (!compiled.has(key)) compiled.set(key, ajv.compile(schema));
    const validate = compiled.get(key);
    if (!validate(value))
      assert.fail(
        `${what} breaks api.yaml ${version}: ${ajv.errorsText(validate.errors)}\n${JSON.stringify(value).slice(0, 600)}`,
      );
  }

  function payloadOf(message) {
    if (message.$ref?.includes("/messages/")) return payloadOf(components.messages[message.$ref.split("/").at(-1)]);
    return message.oneOf ? { anyOf: message.oneOf.map(payloadOf) } : (message.payload ?? message);
  }

  /** `publish` is what a client sends, and `subscribe` what it gets. */
  function operation(method, path, direction) {
    const found = channels[path.replace(/^\/commits\/.+/, "/commits/tx-id")]?.[direction];
    return found?.bindings?.http?.method === method ? payloadOf(found.message) : undefined;
  }

  const tagsOf = (...unions) =>
    unions.flatMap((name) => components.schemas[name].oneOf.map(({ $ref }) => $ref.split("/").at(-1)));
  return {
    check,
    operation,
    commands: tagsOf("ClientInput"),
    messages: ["Greetings", ...tagsOf("ServerOutput", "ClientMessage")],
  };
}

/**
 * Throws at the first command, message, request or reply that does not fit. Replies that an interceptor gave are left
 * out. `repliesOnly` is for a test that sends bad input on purpose. Gives false, having checked nothing, without the
 * test data.
 */
export function checkAgainstSpec(head, { repliesOnly = false } = {}) {
  if (skipWithoutData) return false;
  if (!loaded.has(head.version)) loaded.set(head.version, load(head.version));
  const { check, operation, commands, messages } = loaded.get(head.version);

  for (const command of repliesOnly ? [] : head.commands) {
    assert.ok(commands.includes(command?.tag), `api.yaml ${head.version} has no command ${command?.tag}`);
    check(named(command.tag), command, `The command ${command.tag}`);
  }
  for (const message of head.sent.map((text) => JSON.parse(text))) {
    const { tag = "InvalidInput" } = message;
    assert.ok(messages.includes(tag), `api.yaml ${head.version} has no message ${tag}`);
    check(named(tag), message, `The message ${tag}`);
  }
  for (const { method, path, body, status, reply } of head.requests) {
    const route = `${method} ${path}`;
    const described = operation(method, path, "subscribe");
    if (!repliesOnly) {
      assert.ok(described, `api.yaml ${head.version} has no route ${route}`);
      if (method === "POST") check(operation(method, path, "publish"), JSON.parse(body), `The body of ${route}`);
    }
    if (reply === undefined) continue;
    const submits = /^POST \/(cardano-)?transaction$/.test(route);
    const allowed = [(status === 200 || submits) && described, undescribedReply(route, status)].filter(Boolean);
    check({ anyOf: allowed }, JSON.parse(reply), `The ${status} of ${route}`);
  }
  return true;
}
