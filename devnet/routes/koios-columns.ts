// A database knows its columns without any row, so naming a wrong one is an error on an empty table too.
import { koiosParameters } from "./parameters.ts";

const PLACE = "epoch_no block_height block_time";
const OUTPUT = `tx_hash tx_index address value stake_address payment_cred ${PLACE} datum_hash inline_datum
  reference_script asset_list is_spent`;

const COLUMNS: Record<string, string> = {
  genesis: `networkmagic networkid systemstart slotlength epochlength maxlovelacesupply activeslotcoeff
    slotsperkesperiod maxkesrevolutions securityparam updatequorum alonzogenesis`,
  tip: `hash era abs_slot epoch_slot block_no ${PLACE}`,
  blocks: `hash abs_slot epoch_slot ${PLACE} block_size tx_count vrf_key pool proto_major proto_minor op_cert_counter
    parent_hash`,
  epoch_params: `epoch_no block_hash ${Object.keys(koiosParameters).join(" ")}`,
  credential_utxos: OUTPUT,
  address_utxos: OUTPUT,
  account_utxos: OUTPUT,
  utxo_info: OUTPUT,
  credential_txs: `tx_hash ${PLACE}`,
  address_txs: `tx_hash ${PLACE}`,
  account_addresses: "stake_address addresses",
  account_info: `stake_address status delegated_drep delegated_pool total_balance utxo rewards withdrawals
    rewards_available deposit reserves treasury proposal_refund`,
  tx_cbor: "tx_hash block_hash block_height epoch_no absolute_slot tx_timestamp cbor",
  tx_status: "tx_hash num_confirmations",
  script_info: "script_hash creation_tx_hash type value bytes size",
  asset_info: `policy_id asset_name asset_name_ascii fingerprint minting_tx_hash total_supply mint_cnt burn_cnt
    creation_time minting_tx_metadata token_registry_metadata cip68_metadata`,
  asset_addresses: "payment_address stake_address quantity",
  pool_list: `pool_id_bech32 pool_id_hex active_epoch_no margin fixed_cost pledge deposit reward_addr owners relays
    ticker pool_group meta_url meta_hash pool_status active_stake retiring_epoch`,
  pool_info: `pool_id_bech32 pool_id_hex active_epoch_no vrf_key_hash margin fixed_cost pledge deposit reward_addr
    reward_addr_delegated_drep owners relays meta_url meta_hash meta_json pool_status retiring_epoch op_cert
    op_cert_counter active_stake sigma block_count live_pledge live_stake live_delegators live_saturation voting_power`,
  pool_history: `epoch_no active_stake active_stake_pct saturation_pct block_cnt delegator_cnt margin fixed_cost
    pool_fees deleg_rewards member_rewards epoch_ros`,
  account_reward_history: "stake_address earned_epoch spendable_epoch amount type pool_id_bech32",
  drep_metadata: "drep_id hex has_script meta_url meta_hash meta_json bytes warning language comment is_valid",
  vote_list: `vote_tx_hash voter_role voter_id proposal_id proposal_tx_hash proposal_index proposal_type ${PLACE} vote
    meta_url meta_hash meta_json`,
  drep_list: "drep_id hex has_script registered",
  drep_info: `drep_id hex has_script drep_status deposit active expires_epoch_no amount meta_url meta_hash
    live_delegator_count`,
  proposal_list: `block_time proposal_id proposal_tx_hash proposal_index proposal_type proposal_description
    previous_gov_action_proposal_id deposit return_address proposed_epoch ratified_epoch enacted_epoch dropped_epoch
    expired_epoch expiration meta_url meta_hash meta_json meta_comment meta_language meta_is_valid withdrawal
    param_proposal`,
};

export const columnsOf = (table: string): string[] => COLUMNS[table]?.split(/\s+/) ?? [];
