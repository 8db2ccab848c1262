//! `uplc` leaves the deposit out of registrations and deregistrations, as protocol 9 did. This puts it in.

use pallas_primitives::conway::{Certificate, MintedTx};
use pallas_primitives::{KeyValuePairs, PlutusData};
use uplc::tx::to_plutus_data::ToPlutusData;

use super::parts::parts;

const CERTIFICATES_FIELD: usize = 5;
const REDEEMERS_FIELD: usize = 9;
/// The tag of the constructor `Certifying`.
const CERTIFYING: u64 = 124;

/// A certificate appears in the list of them, among the redeemers' purposes, and as the script's own purpose.
pub fn add_deposits(context: &mut PlutusData, tx: &MintedTx) {
    let [info, _, own_purpose] = parts(context) else { return };
    for (position, certificate) in tx.transaction_body.certificates.iter().flat_map(|all| all.iter()).enumerate() {
        let (Certificate::Reg(_, deposit) | Certificate::UnReg(_, deposit)) = certificate else { continue };
        let fill = |certificate: &mut PlutusData| {
            parts(certificate).iter_mut().skip(1).for_each(|field| *field = Some(*deposit).to_plutus_data())
        };
        let fill_purpose = |purpose: &mut PlutusData| {
            if matches!(purpose, PlutusData::Constr(constructor) if constructor.tag == CERTIFYING)
                && let [index, certificate] = parts(purpose)
                && *index == position.to_plutus_data()
            {
                fill(certificate);
            }
        };

        parts(info)
            .get_mut(CERTIFICATES_FIELD)
            .and_then(|list| parts(list).get_mut(position))
            .into_iter()
            .for_each(fill);
        if let Some(PlutusData::Map(KeyValuePairs::Def(entries) | KeyValuePairs::Indef(entries))) =
            parts(info).get_mut(REDEEMERS_FIELD)
        {
            entries.iter_mut().for_each(|(purpose, _)| fill_purpose(purpose));
        }
        fill_purpose(own_purpose);
    }
}
