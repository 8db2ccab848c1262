// Seeded batches on a devnet: payments, gifts, deposits, refunds, proposals and withdrawals, in chains and in conflict.
import { fromHex } from "../../devnet/ledger/cbor.ts";
import { enterprise, own, reward, strangerKey } from "../support/keys.js";
import { ADA, coinAt, FEE, raw, signed } from "../support/transactions.js";
import { HOME, output, paying, unitOf } from "./reviewing.js";

const [stake, drep] = [own.stake(), own.drep()];
const [stranger, newcomer] = [strangerKey(), strangerKey()];
const THEIRS = enterprise(stranger);
const KEYS = [own.external(), stake, drep, stranger, newcomer];
const [STAKE_DEPOSIT, DREP_DEPOSIT, PROPOSAL_DEPOSIT] = [2n * ADA, 500n * ADA, 100_000n * ADA];
const LEAST_OUTPUT = 2n * ADA;

export const ACCOUNT = reward(stake);
export const ADDRESSES = [HOME, enterprise(own.external())];
export const TOKEN = unitOf("aa", "PLUM");

export const signedByAll = (tx) => signed(tx, ...KEYS).cbor;

const certifying = (name, certificate, gain) => ({ name, gain, fields: { 4: [certificate] } });
const proposing = (name, account) => ({
  name,
  gain: -PROPOSAL_DEPOSIT,
  fields: { 20: [[PROPOSAL_DEPOSIT, fromHex(account), [6], [raw("6161"), Buffer.alloc(32)]]] },
});

/** Puts our stake key and our DRep in some state, and gives all that a transaction could then do besides paying. */
function prepareSteps(devnet, random) {
  const submit = (fields, gain) => {
    const coin = coinAt(devnet.fund(THEIRS, { lovelace: 1000n * ADA }), 0);
    devnet.submit(signedByAll(paying([coin], [output(THEIRS, 1000n * ADA - FEE + gain)], fields)));
  };
  devnet.setRewards(reward(stranger), 0n);
  const steps = [
    proposing("a stranger's proposal", reward(stranger)),
    certifying("a stranger's registration", [7, newcomer.credential, STAKE_DEPOSIT], -STAKE_DEPOSIT),
  ];
  const state = random.below(3);
  if (state === 0) {
    const rewards = BigInt(1 + random.below(90_000)) * ADA;
    devnet.setRewards(ACCOUNT, rewards, { drep: "drep_always_abstain" });
    const withdrawal = { name: "withdrawal", gain: rewards, fields: { 5: new Map([[fromHex(ACCOUNT), rewards]]) } };
    steps.push(withdrawal, withdrawal, proposing("proposal", ACCOUNT));
  } else if (state === 1) {
    submit({ 4: [[7, stake.credential, STAKE_DEPOSIT]] }, -STAKE_DEPOSIT);
    steps.push(
      certifying("deregistration", [1, stake.credential], STAKE_DEPOSIT),
      certifying("deregistration", [8, stake.credential, STAKE_DEPOSIT], STAKE_DEPOSIT),
    );
  } else {
    steps.push(
      certifying("registration", [0, stake.credential], -STAKE_DEPOSIT),
      certifying("registration", [7, stake.credential, STAKE_DEPOSIT], -STAKE_DEPOSIT),
    );
  }
  const registration = certifying("DRep registration", [16, drep.credential, DREP_DEPOSIT, null], -DREP_DEPOSIT);
  if (random.below(2) === 0) return [...steps, registration];
  submit(registration.fields, registration.gain);
  return [...steps, certifying("DRep retirement", [17, drep.credential, DREP_DEPOSIT], DREP_DEPOSIT)];
}

/** Gives its transactions, each with the `kinds` of thing that it does. */
export function randomBatch(devnet, random, size) {
  const pick = (list) => list[random.below(list.length)];
  const steps = prepareSteps(devnet, random);
  const coins = [HOME, HOME, THEIRS, THEIRS].map((address) => {
    const [lovelace, tokens] = [300_000n * ADA, 100n];
    return { ...coinAt(devnet.fund(address, { lovelace, [TOKEN]: tokens }), 0, lovelace), tokens };
  });
  const [batch, spent] = [[], new Set()];
  while (batch.length < size) {
    const inputs = [...new Set([pick(coins), pick(coins)].slice(random.below(2)))];
    const step = random.below(4) === 0 ? { name: "payment", gain: 0n } : pick(steps);
    const lovelace = inputs.reduce((sum, coin) => sum + coin.lovelace, step.gain - FEE - 3n * LEAST_OUTPUT);
    if (lovelace < 0n) continue;
    const tokens = inputs.reduce((sum, coin) => sum + coin.tokens, 0n);
    const share = (whole) => (whole * BigInt(random.below(5))) / 4n;
    const ours = { address: pick(ADDRESSES), lovelace: share(lovelace), tokens: share(tokens) };
    const theirs = { address: THEIRS, lovelace: lovelace - ours.lovelace, tokens: tokens - ours.tokens };
    const outputs = [ours, theirs].map((each) => ({ ...each, lovelace: each.lovelace + LEAST_OUTPUT }));
    // The third output is only ever referred to, so that the order of two transactions never decides their fate.
    const referred = batch.length > 0 && random.below(4) === 0 ? coinAt(pick(batch).id, 2) : undefined;
    const tx = paying(
      inputs,
      [
        ...outputs.map((each) => output(each.address, each.lovelace, each.tokens > 0n ? { [TOKEN]: each.tokens } : {})),
        output(THEIRS, LEAST_OUTPUT),
      ],
      { ...step.fields, ...(referred && { 18: [referred.input] }) },
    );
    if (batch.some(({ id }) => id === tx.id)) continue;
    const kinds = [
      step.name,
      referred && "reference",
      inputs.some((coin) => coin.isOfBatch) && "chain",
      inputs.some((coin) => spent.has(coin)) && "conflict",
    ];
    batch.push({ ...tx, kinds: kinds.filter(Boolean) });
    for (const coin of inputs) spent.add(coin);
    coins.push(...outputs.map((each, index) => ({ ...each, ...coinAt(tx.id, index, each.lovelace), isOfBatch: true })));
  }
  return batch;
}
