use super::draft::*;
use super::wallet::*;
use crate::ledger::cbor::{Item, Major, Writer};
use crate::ledger::{Address, Hash, Output, Transaction};
use crate::review::Severity::Danger;
use crate::review::WarningCode::UnknownField;

fn message(part: &str) -> String {
    format!("{part} holds something that Loupe does not know. It may do more than is shown.")
}

fn fraction() -> Cbor {
    Cbor::written(|writer| _ = writer.tag(30).array(2).uint(1).uint(2))
}

fn fractions(count: usize) -> Cbor {
    Cbor::list(vec![fraction(); count])
}

fn anchor() -> Cbor {
    list!["a", Hash::new([0; 32])]
}

fn action_id() -> Cbor {
    list![Hash::new([7; 32]), 0]
}

/// The item with a 99 after the last member of one array in it, for each array in turn.
fn with_an_extra_item(item: Item) -> Vec<Vec<u8>> {
    let head = item.head().unwrap();
    let (children, mut variants) = match head.major {
        Major::Array => {
            let members = item.array().unwrap();
            let longer = members.iter().map(|member| Cbor(member.raw().to_vec())).chain([99.into()]);
            let longer = Cbor::list(longer.collect()).0;
            (members, vec![longer])
        }
        Major::Map => (item.entries().unwrap().into_iter().flat_map(|(key, value)| [key, value]).collect(), vec![]),
        Major::Tag => (vec![item.untag(head.argument.unwrap()).unwrap()], vec![]),
        _ => (vec![], vec![]),
    };
    for child in children {
        let (range, raw) = (child.range_in(item.raw()), item.raw());
        let spliced = |altered: Vec<u8>| [&raw[..range.start], &altered, &raw[range.end..]].concat();
        variants.extend(with_an_extra_item(child).into_iter().map(spliced));
    }
    variants
}

fn is_refused(field: u64, item: &Cbor) -> bool {
    let body = Cbor::map(
        [(0, list![]), (1, list![]), (2, 0.into())]
            .into_iter()
            .filter(|(key, _)| *key != field)
            .chain([(field, item.clone())]),
    );
    Transaction::from_bytes(list![body, Cbor(Writer::default().map(0).finish()), Cbor::null()].0).is_err()
}

/// Gives how many were dangers. The rest were refused.
#[track_caller]
fn no_extra_item_is_passed_over(field: u64, item: Cbor, part: &str) -> usize {
    let wallet = Wallet::new();
    wallet.is_quiet(&wallet.to_self().with(field, item.clone()));
    let variants = with_an_extra_item(Item::parse(&item.0).unwrap()).into_iter().map(Cbor);
    let read: Vec<_> = variants.filter(|variant| !is_refused(field, variant)).collect();
    for variant in &read {
        wallet.raises(&wallet.to_self().with(field, variant.clone()), UnknownField, Danger, &message(part));
    }
    read.len()
}

#[test]
fn an_extra_item_anywhere_in_a_certificate() {
    let (key, account) = (stranger(), Address::reward(0, stranger()));
    let relays = list![list![0, 1, Cbor::bytes(&[1; 4]), Cbor::null()], list![1, 1, "a"], list![2, "a"]];
    let certificates = list![
        list![0, key],
        list![1, key],
        list![2, key, hash(2)],
        list![3, hash(2), Hash::new([0; 32]), 1, 1, fraction(), &account, list![hash(3)], relays, anchor()],
        list![4, hash(2), 9],
        list![7, key, 0],
        list![8, key, 0],
        list![9, key, list![2]],
        list![10, key, hash(2), key],
        list![11, key, hash(2), 0],
        list![12, key, list![3], 0],
        list![13, key, hash(2), key, 0],
        list![14, key, key],
        list![15, key, anchor()],
        list![16, key, 0, anchor()],
        list![17, key, 0],
        list![18, key, anchor()],
    ];
    assert!(no_extra_item_is_passed_over(field::CERTIFICATES, certificates, "A staking or governance step") > 0);
    assert!(is_refused(field::CERTIFICATES, &list![list![19, key]]), "a kind that is not known");
}

#[test]
fn an_extra_item_anywhere_in_a_vote() {
    let votes = Cbor::map([(list![2, hash(2)], Cbor::map([(action_id(), list![1, anchor()])]))]);
    assert!(no_extra_item_is_passed_over(field::VOTES, votes, "A vote") > 0);
}

fn proposing(action: Cbor) -> Cbor {
    proposal(0, &Address::reward(0, stranger()), action)
}

fn changing<const N: usize>(parameters: [(u64, Cbor); N]) -> Cbor {
    proposing(list![0, action_id(), Cbor::map(parameters), Cbor::null()])
}

#[test]
fn an_extra_item_anywhere_in_a_proposal() {
    let account = Address::reward(0, stranger());
    let proposals = list![
        changing([(9, fraction()), (19, fractions(2)), (20, list![1, 2]), (25, fractions(5)), (26, fractions(10))]),
        proposing(list![1, action_id(), list![11, 0]]),
        proposing(list![2, Cbor::map([(&account, 5)]), Cbor::null()]),
        proposing(list![3, action_id()]),
        proposing(list![4, action_id(), list![stranger()], Cbor::map([(stranger(), 9)]), fraction()]),
        proposing(list![5, action_id(), list![anchor(), hash(2)]]),
        proposing(information()),
    ];
    assert!(no_extra_item_is_passed_over(field::PROPOSALS, proposals, "A proposal") > 0);
    assert!(is_refused(field::PROPOSALS, &list![proposing(list![7])]), "an action that is not known");
}

#[test]
fn a_parameter_or_a_threshold_that_is_not_known() {
    let wallet = Wallet::new();
    for parameter in [(34, 1.into()), (12, fraction()), (25, fractions(6)), (26, fractions(11))] {
        let draft = wallet.to_self().with(field::PROPOSALS, list![changing([parameter])]);
        wallet.raises(&draft, UnknownField, Danger, &message("A proposal"));
    }
}

#[test]
fn an_output_with_more_in_its_address_or_its_script() {
    let wallet = Wallet::new();
    let address = |header: u8, tail: &[u8]| Address::from_bytes(&[&[header], hash(9).as_ref(), tail].concat());
    let to = |address: Address| output(&address, ADA, &[]);
    let holding = |rule| Output::new(shop(), value(ADA, &[]), None, Some(native(rule)));
    for odd in [
        to(address(0x60, &[0])),
        to(address(0x00, &[1; 29])),
        to(address(0x40, &[1, 2, 3, 4])),
        to(address(0x90, &[])),
        holding(list![6, stranger()]),
        holding(list![1, list![list![0, hash(2), 99]]]),
    ] {
        wallet.raises(&wallet.to_self().add(odd.clone()), UnknownField, Danger, &message("A payment"));
        let as_return = wallet.to_self().with(field::COLLATERAL_RETURN, odd);
        wallet.raises(&as_return, UnknownField, Danger, &message("A payment"));
    }
    for known in [to(address(0x40, &[0x81, 0, 2, 3])), holding(list![1, list![list![0, hash(2)]]])] {
        wallet.is_quiet(&wallet.to_self().add(known));
    }
}

#[test]
fn an_output_of_any_other_shape_is_refused() {
    let with = |key: u64, item| Cbor::map([(0, Cbor::from(&shop())), (1, ADA.into()), (key, item)]);
    let embedded = |item: Cbor| Cbor::written(|writer| _ = writer.tag(24).bytes(&item.0));
    let no_tokens = Cbor(Writer::default().map(0).finish());
    assert!(!is_refused(1, &list![with(3, embedded(list![3, Cbor::bytes(&[1])]))]));
    for output in [
        with(4, 0.into()),
        list![&shop(), ADA, Hash::new([0; 32]), 0],
        with(2, list![2, 0]),
        with(2, list![0, Hash::new([0; 32]), 0]),
        with(3, embedded(list![4, Cbor::bytes(&[1])])),
        list![&shop(), list![ADA, no_tokens, 0]],
    ] {
        assert!(is_refused(1, &list![output.clone()]) && is_refused(field::COLLATERAL_RETURN, &output));
    }
}
