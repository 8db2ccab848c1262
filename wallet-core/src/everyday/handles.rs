//! From an ADA Handle to the address that is paid for it.

use super::Result;
use crate::chain::Provider;
use crate::entry::{handle_assets, virtual_handle_address, virtual_handle_assets};
use crate::ledger::{Address, AssetId, Credential, Datum};

/// The one address that the handle stands for now.
pub async fn resolve_handle(provider: &dyn Provider, handle: &str, network_id: u8) -> Result<Address> {
    let mut addresses = Vec::new();
    for asset in handle_assets(handle) {
        addresses.extend(provider.holders(&asset).await?);
    }
    for asset in virtual_handle_assets(handle) {
        for script in provider.holders(&asset).await? {
            let unreadable = || format!("${handle} names no address that Loupe can read. Ask for the address.");
            addresses.push(named_in_datum(provider, &script, &asset).await?.ok_or_else(unreadable)?);
        }
    }
    match addresses.as_slice() {
        [] => Err(format!("No one holds the handle ${handle} on this network.").into()),
        // A handle that is up for sale lies at a marketplace's script, and a payment there is lost.
        [address] if matches!(address.payment(), Some(Credential::Script(_))) => {
            Err(format!("${handle} is held by a script, so a payment to it could be lost.").into())
        }
        [address] if address.network_id() == Some(network_id) && !address.is_reward() => Ok(address.clone()),
        _ => Err(format!("The backend names no single holder of ${handle}. Ask for the address.").into()),
    }
}

async fn named_in_datum(provider: &dyn Provider, script: &Address, asset: &AssetId) -> Result<Option<Address>> {
    let utxos = provider.address_utxos(script).await?;
    let holding = utxos.iter().find(|utxo| utxo.output.value().quantity_of(asset) > 0);
    Ok(match holding.and_then(|utxo| utxo.output.datum()) {
        Some(Datum::Inline(datum)) => virtual_handle_address(datum),
        _ => None,
    })
}
