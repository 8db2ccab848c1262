use super::draft::*;
use super::wallet::*;
use crate::ledger::{Hash, Purpose, ScriptKind, hash_256};
use crate::review::Check;
use crate::review::Severity::Caution;
use crate::review::WarningCode::*;

#[test]
fn metadata_is_held_against_its_hash() {
    let wallet = Wallet::new();
    let [promised, other] = [1, 2].map(|value| Cbor::map([(674, value)]));
    let promising = || wallet.to_self().with(field::METADATA_HASH, hash_256(&promised.0));
    let differs = "The note or data shown is not what would be published with your signature.";
    let withheld = "You would publish a note or data that the site does not show.";
    for (draft, check, message) in [
        (promising().with_metadata(other.clone()), Check::Differs, differs),
        (wallet.to_self().with_metadata(other), Check::Differs, differs),
        (promising(), Check::Withheld, withheld),
    ] {
        assert_eq!(wallet.raises(&draft, MetadataMismatch, Caution, message).integrity.metadata, check);
    }
    assert_eq!(wallet.is_quiet(&promising().with_metadata(promised.clone())).integrity.metadata, Check::Matches);
    assert_eq!(wallet.is_quiet(&wallet.to_self()).integrity.metadata, Check::None);
}

#[test]
fn redeemers_and_datums_are_held_against_their_hash() {
    let wallet = Wallet::new();
    let redeemers = |data| list![redeemer(Purpose::Spend, 0, data)];
    let unsealed = wallet.to_self().witnessed(witness::REDEEMERS, redeemers(1)).witnessed(witness::DATUMS, list![1]);
    let differs = "The instructions shown for its contracts are not those that you would sign.";
    for language in ScriptKind::PLUTUS {
        let sealed = || wallet.sealed(unsealed.clone(), language);
        assert_eq!(wallet.is_quiet(&sealed()).integrity.script_data, Check::Matches);
        for altered in
            [sealed().witnessed(witness::REDEEMERS, redeemers(2)), sealed().witnessed(witness::DATUMS, list![2])]
        {
            let review = wallet.raises(&altered, ScriptDataMismatch, Caution, differs);
            assert_eq!(review.integrity.script_data, Check::Differs);
        }
    }
    wallet.raises(&unsealed, ScriptDataMismatch, Caution, differs);
    assert_eq!(wallet.is_quiet(&wallet.to_self()).integrity.script_data, Check::None);
}

#[test]
fn a_hash_with_nothing_behind_it() {
    let wallet = Wallet::new();
    let draft = wallet.to_self().with(field::SCRIPT_DATA_HASH, Hash::new([0; 32]));
    let message = "You would sign instructions for a contract that the site does not show.";
    assert_eq!(wallet.raises(&draft, ScriptDataMismatch, Caution, message).integrity.script_data, Check::Withheld);
}
