// Every recorded reply, by the check that reads it.
import * as accounts from "./accounts.js";
import * as governance from "./governance.js";
import * as network from "./network.js";
import * as outputs from "./outputs.js";
import * as tokens from "./tokens.js";
import * as transactions from "./transactions.js";

export const COVERED = new Map([
  [
    accounts.account,
    [
      "blockfrost/mainnet-accounts-reward-account-for-deregistered-pool",
      "blockfrost/preprod-accounts-delegated-deregistered-and-registered-again",
      "blockfrost/preview-accounts-reward-account-for-deregistered-pool",
    ],
  ],
  [
    accounts.accountAddresses,
    [
      "blockfrost/mainnet-accounts-addresses-bf-stake-address-with-4-addresses",
      "blockfrost/mainnet-accounts-addresses-generic-dormant-stake-address-with-one-address",
      "blockfrost/mainnet-accounts-addresses-generic-stake-address-with-zero-addresses",
    ],
  ],
  [accounts.koiosAccounts, ["koios/preprod-account-info-registered-and-not"]],
  [
    accounts.registrations,
    [
      "blockfrost/mainnet-accounts-generic-stake-address-registrations",
      "blockfrost/preprod-accounts-generic-stake-address-registrations",
      "blockfrost/preview-accounts-generic-stake-address-registrations",
    ],
  ],
  [
    governance.closedProposal,
    [
      "blockfrost/mainnet-governance-proposal-hard-fork-initiation-detail",
      "blockfrost/mainnet-governance-proposal-info-action-detail",
      "blockfrost/mainnet-governance-proposal-parameter-change-detail",
      "blockfrost/preprod-governance-proposal-info-action-detail",
    ],
  ],
  [governance.koiosDrep, ["koios/preprod-drep-info"]],
  [governance.koiosDreps, ["koios/preprod-drep-list-registered"]],
  [
    governance.retiredPool,
    [
      "blockfrost/mainnet-pools-expired-pool-no-2-same-rewards-account",
      "blockfrost/preprod-pools-pool-id-multiple-times-deregistered-pool",
      "blockfrost/preview-pools-expired-pool",
    ],
  ],
  [governance.missingPool, ["blockfrost/mainnet-pools-valid-non-existing-pool-for-this-network"]],
  [
    governance.poolMetadata,
    [
      "blockfrost/mainnet-pools-pool-id-metadata-best-pool",
      "blockfrost/preprod-pools-metadata-http-response-error-only-basic-pool-metadata-info",
    ],
  ],
  [governance.noPools, ["blockfrost/mainnet-pools-extended-we-are-not-there-yet"]],
  [
    governance.proposals,
    [
      "blockfrost/mainnet-governance-proposals",
      "blockfrost/preview-governance-proposals",
      "koios/preprod-proposal-list-without-metadata",
    ],
  ],
  [network.genesis, ["blockfrost/mainnet-genesis", "blockfrost/preprod-genesis", "blockfrost/preview-genesis"]],
  [
    network.koiosError,
    [
      "koios/preprod-error-400-bad-argument",
      "koios/preprod-error-403-bad-token",
      "koios/preprod-error-404-no-such-route",
      "koios/preprod-error-413-body-too-large",
    ],
  ],
  [network.koiosTip, ["koios/preprod-tip"]],
  [network.parameters, ["blockfrost/mainnet-epochs-444-parameters", "koios/preprod-epoch-params-316"]],
  [network.parametersFromBeforeScripts, ["blockfrost/mainnet-epochs-parameters-generic-shelley-epoch"]],
  [outputs.accountOutputs, ["blockfrost/mainnet-accounts-utxos-nutcoin-stake-address"]],
  [
    outputs.addressOutputs,
    [
      "blockfrost/mainnet-addresses-utxos-bf-address-used",
      "blockfrost/mainnet-addresses-utxos-bf-address-without-tokens",
      "blockfrost/mainnet-addresses-utxos-generic-dormant-exchange-byron-address",
      "blockfrost/mainnet-addresses-utxos-valid-not-on-chain-address",
      "blockfrost/preprod-addresses-utxos-bf-address-with-inline-datum-datums-and-normal-utxo-2",
      "blockfrost/preprod-addresses-utxos-bf-address-with-inline-datum-datums-and-normal-utxo",
    ],
  ],
  [
    outputs.emptiedKey,
    [
      "blockfrost/mainnet-addresses-utxos-bf-address-used-but-now-empty",
      "blockfrost/mainnet-addresses-utxos-valid-on-chain-paymentcred-with-some-txs-0-utxos",
    ],
  ],
  [outputs.koiosOutputsWithScripts, ["koios/preprod-address-utxos-datums-and-scripts"]],
  [outputs.koiosReferenceScript, ["koios/preprod-tx-cbor-reference-script"]],
  [outputs.koiosUnverifiedOutput, ["koios/preprod-utxo-info-reference-script-and-spent"]],
  [outputs.koiosWalletOutputs, ["koios/preprod-address-utxos-wallet"]],
  [
    outputs.scriptByHash,
    [
      "blockfrost/mainnet-scripts-cbor-2-double-encoded-in-dbsync-13-0-5",
      "blockfrost/mainnet-scripts-cbor",
      "blockfrost/mainnet-scripts-json-alwayssucceeds-json-should-be-null",
      "blockfrost/mainnet-scripts-json-timelock",
    ],
  ],
  [
    outputs.transactionOutputs,
    [
      "blockfrost/mainnet-txs-utxos-alonzo-tx-with-a-script",
      "blockfrost/mainnet-txs-utxos-byron-block-1-tx-without-inputs",
      "blockfrost/mainnet-txs-utxos-byron-dust-tx-with-hacky-address-and-huge-size",
      "blockfrost/preprod-txs-utxos-alonzo-tx-with-a-script",
      "blockfrost/preview-txs-utxos-alonzo-tx-with-a-script",
    ],
  ],
  [
    outputs.twoPagesOfOutputs,
    [
      "blockfrost/mainnet-addresses-utxos-bf-address-with-100-utxos-page-1",
      "blockfrost/mainnet-addresses-utxos-bf-address-with-100-utxos-page-2",
    ],
  ],
  [
    tokens.holders,
    [
      "blockfrost/mainnet-assets-addresses-gimbal",
      "blockfrost/mainnet-assets-addresses-invalid-asset",
      "blockfrost/mainnet-assets-addresses-valid-not-on-chain-asset",
      "blockfrost/mainnet-assets-addresses",
    ],
  ],
  [
    tokens.token,
    [
      "blockfrost/mainnet-assets-all-hail-nutcoin",
      "blockfrost/mainnet-assets-asset-with-cip68v1-metadata-with-string-encoded-as-array-9f-tag",
      "blockfrost/mainnet-assets-asset-with-hex-name",
      "blockfrost/mainnet-assets-blockfrost-cip68v1-rft-asset-with-extra-data",
      "blockfrost/mainnet-assets-blockfrost-cip68v2-nft-asset-with-extra-data",
      "blockfrost/mainnet-assets-blockfrost-ft-asset-with-cip68-metadata",
      "blockfrost/mainnet-assets-blockfrost-nft-asset-with-cip68-metadata",
      "blockfrost/mainnet-assets-metadata-coin-example-with-onchain-metadata",
      "blockfrost/mainnet-assets-nft-asset-with-on-chain-cip25v1-with-non-utf8-asset-name",
      "blockfrost/mainnet-assets-non-valid-according-to",
      "blockfrost/mainnet-assets-space-bud-with-metadata-update-which-is-not-the-latest-tx-mint",
      "blockfrost/preprod-assets-asset-without-metadata",
      "blockfrost/preprod-assets-blockfrost-cip68v2-nft-asset-non-utf8-prop-0xdeadbeef-and-utf8",
      "blockfrost/preprod-assets-blockfrost-cip68v2-nft-asset-with-big-number",
      "blockfrost/preprod-assets-blockfrost-cip68v2-nft-asset-with-unknown-fields-utf8-and-non",
      "blockfrost/preprod-assets-ft-asset-with-off-chain-metadata",
      "blockfrost/preview-assets-asset-with-on-chain-cip25v2-no-assetname",
      "blockfrost/preview-assets-asset-with-on-chain-cip25v2",
      "blockfrost/preview-assets-nft-asset-with-cip68-metadata",
    ],
  ],
  [
    transactions.blockAddresses,
    ["blockfrost/mainnet-blocks-addresses-generic-shelley-2", "blockfrost/mainnet-blocks-addresses-generic-shelley"],
  ],
  [
    transactions.history,
    [
      "blockfrost/mainnet-addresses-transactions-generic-address-last-tx-has-multiple-txs-in-the",
      "blockfrost/mainnet-addresses-transactions-generic-payment-cred-3-page-with-self-tx",
      "blockfrost/mainnet-addresses-transactions-generic-shelley-address-from",
      "blockfrost/mainnet-addresses-transactions-generic-shelley-address",
      "blockfrost/mainnet-addresses-transactions-precached-response-1-paginated",
      "blockfrost/mainnet-addresses-transactions-script-payment-cred-native-script-normal-and",
      "blockfrost/mainnet-addresses-txs-generic-dormant-exchange-byron-address-desc",
    ],
  ],
  [transactions.koiosStatus, ["koios/mainnet-tx-status"]],
  [
    transactions.refusedHistory,
    ["blockfrost/mainnet-addresses-transactions-generic-dormant-exchange-byron-address-desc"],
  ],
  [transactions.rejection, ["blockfrost/mainnet-tx-submit-invalid-cbor"]],
  [
    transactions.scriptKind,
    [
      "blockfrost/mainnet-scripts-blockfrosthello",
      "blockfrost/preprod-scripts-plutusv1",
      "blockfrost/preprod-scripts-plutusv2",
      "blockfrost/preprod-scripts-timelock",
      "blockfrost/preview-scripts-plutusv1",
      "blockfrost/preview-scripts-plutusv2",
      "blockfrost/preview-scripts-timelock",
    ],
  ],
  [
    transactions.transaction,
    [
      "blockfrost/mainnet-txs-byron-dust-tx-with-hacky-address-and-huge-size",
      "blockfrost/mainnet-txs-generic-shelley-with-assets",
      "blockfrost/mainnet-txs-generic-shelley-with-multiple-delegation-stake-certs-and-pool",
      "blockfrost/mainnet-txs-generic-shelley-with-withdrawals",
      "blockfrost/mainnet-txs-shelley-tx-of-token-mint-with-ridiculous-hereafter-out-of-range-fri",
      "blockfrost/mainnet-txs-treasury-donation",
    ],
  ],
  [
    transactions.transactionBytes,
    [
      "blockfrost/mainnet-txs-cbor-generic-tx",
      "blockfrost/preprod-txs-cbor-generic-tx",
      "blockfrost/preview-txs-cbor-generic-tx",
    ],
  ],
]);

export const ROUTE_NOT_USED = [
  "blockfrost/mainnet-accounts-reward-account-for-3-pools-2-of-them-retired-in-the-same-epoch",
  "blockfrost/mainnet-accounts-transactions-bf-account-16-txs-on-4-addresses-11-txs-without",
  "blockfrost/mainnet-accounts-transactions-bf-account-from-param",
  "blockfrost/mainnet-accounts-transactions-bf-account-from-to-param-empty-result",
  "blockfrost/mainnet-accounts-transactions-bf-account-from-to-param",
  "blockfrost/mainnet-accounts-transactions-scripthash-stake-account",
  "blockfrost/mainnet-blocks-txs-cbor-generic-block-pagination",
  "blockfrost/mainnet-pools-retired",
];
