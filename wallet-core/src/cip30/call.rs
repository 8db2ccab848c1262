//! From a method's name and arguments to a checked call.

use super::arguments::{amount, batch, collateral_amount, field, invalid, limit, page, partial_sign, text};
use super::{Arguments, Cip30Error, Read, SubmitRequest, parse_message, parse_tx_to_sign};
use crate::approval::Signable;
use crate::ledger::Transaction;

type Result<T> = std::result::Result<T, Cip30Error>;

/// Sorted by what a shell must ask of the user.
pub enum Call {
    Read(Read),
    Submit(SubmitRequest),
    /// Needs a yes every time.
    Sign(Signable),
    /// Needs a consent of its own.
    AccountKey,
}

impl Call {
    pub fn parse(method: &str, arguments: &Arguments) -> Result<Self> {
        let (first, second) = (arguments.get(0), arguments.get(1));
        let getter = |read| arguments.require_none().map(|()| read);
        Ok(Self::Read(match method {
            "getNetworkId" => Read::NetworkId,
            "getUtxos" => Read::Utxos { amount: amount(first)?, page: page(second)? },
            "getCollateral" => Read::Collateral { lovelace: collateral_amount(first)? },
            "getBalance" => Read::Balance,
            "getUsedAddresses" => Read::UsedAddresses { page: page(first)? },
            "getUnusedAddresses" => Read::UnusedAddresses,
            "getChangeAddress" => Read::ChangeAddress,
            "getRewardAddresses" => Read::RewardAddresses,
            "getBalanceDetails" => Read::BalanceDetails,
            "paginateUtxos" => Read::AllUtxoPages { limit: limit(first)? },
            "paginateUsedAddresses" => Read::AllUsedAddressPages { limit: limit(first)? },
            "cip95.getPubDRepKey" => getter(Read::DRepKey)?,
            "cip95.getRegisteredPubStakeKeys" => getter(Read::StakeKeys { registered: true })?,
            "cip95.getUnregisteredPubStakeKeys" => getter(Read::StakeKeys { registered: false })?,
            "cip142.getNetworkMagic" => Read::NetworkMagic,
            "cip104.getAccountPub" => return Ok(Self::AccountKey),
            "signTx" => {
                let tx = parse_tx_to_sign(text(first, "transaction")?, partial_sign(second)?.unwrap_or(false))?;
                return Ok(Self::Sign(Signable::Transaction(Box::new(tx))));
            }
            "signTxs" => return parse_batch_to_sign(arguments).map(Self::Sign),
            "signData" => {
                return parse_message(text(first, "address")?, text(second, "payload")?).map(Self::Sign);
            }
            "submitTx" => return Ok(Self::Submit(SubmitRequest::One(Box::new(parse_to_submit(first)?)))),
            "submitTxs" => {
                let parse = |(index, tx)| parse_to_submit(tx).map_err(|error| error.at_index(index));
                let transactions = batch(first)?.iter().enumerate().map(parse).collect::<Result<_>>()?;
                return Ok(Self::Submit(SubmitRequest::Batch(transactions)));
            }
            _ => return Err(invalid("There is no such method.")),
        }))
    }
}

/// `[{cbor, partialSign}]`, or Mesh's other shape: a list of hex, and one flag for all.
fn parse_batch_to_sign(arguments: &Arguments) -> Result<Signable> {
    let flag_for_all = partial_sign(arguments.get(1))?;
    let parse = |item: &serde_json::Value| {
        let cbor = text(if item.is_object() { field(item, "cbor") } else { item }, "transaction")?;
        parse_tx_to_sign(cbor, partial_sign(field(item, "partialSign"))?.or(flag_for_all).unwrap_or(false))
    };
    let items = batch(arguments.get(0))?.iter().enumerate();
    items
        .map(|(index, item)| parse(item).map_err(|error| error.at_index(index)))
        .collect::<Result<_>>()
        .map(Signable::Batch)
}

fn parse_to_submit(json: &serde_json::Value) -> Result<Transaction> {
    Transaction::from_hex(text(json, "transaction")?).map_err(|cause| Cip30Error::invalid("transaction", cause))
}
