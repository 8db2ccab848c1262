use super::draft::*;
use super::wallet::*;
use crate::keys::Role;
use crate::ledger::{Address, AssetId, Credential, GovActionId, Hash, action_id, pool_id};

#[test]
fn certificates() {
    let wallet = Wallet::new();
    let (stake, drep, pool) = (wallet.stake(), wallet.key(Role::DRep, 0), pool_id(&hash(2)));
    let (account, hot) = (Address::reward(0, stranger()), Credential::Script(hash(3)));
    let cold = stranger().committee_cold_id();
    let pledged_by = |owners: &str, paid: &str| {
        format!(
            "Registers or updates the pool {pool}, with 5 ADA pledged by {owners}. Its rewards and its deposit go to {paid}"
        )
    };
    for (certificate, expected) in [
        (list![0, stake], "Registers your stake key, for a deposit".into()),
        (list![1, stranger()], format!("Deregisters {account}, with a refund")),
        (list![8, stake, 2 * ADA], "Deregisters your stake key, with a refund of 2 ADA".into()),
        (
            list![13, stake, hash(2), list![2], 2 * ADA],
            format!(
                "Registers your stake key, for a deposit of 2 ADA | Delegates your stake key to the pool {pool} | Delegates the votes of your stake key to “always abstain”"
            ),
        ),
        (list![9, stranger(), drep], format!("Delegates the votes of {account} to the DRep {}", drep.drep_id())),
        (pool_registration(hash(2), &wallet.reward_address(), list![]), pledged_by("no one", "your stake key")),
        (
            pool_registration(hash(2), &account, list![stake.hash(), stranger().hash()]),
            pledged_by(&format!("your stake key and {account}"), &account.to_string()),
        ),
        (list![4, hash(2), 700], format!("Retires the pool {pool} in epoch 700")),
        (list![14, stranger(), hot], format!("Lets {} vote for the committee member {cold}", hot.committee_hot_id())),
        (list![15, stranger(), Cbor::null()], format!("Resigns {cold} from the committee")),
        (
            list![16, drep, 500 * ADA, Cbor::null()],
            "Registers your DRep key as a DRep, for a deposit of 500 ADA".into(),
        ),
        (
            list![17, stranger(), 500 * ADA],
            format!("Retires {} as a DRep, with a refund of 500 ADA", stranger().drep_id()),
        ),
        (list![18, drep, Cbor::null()], "Updates the DRep profile of your DRep key".into()),
    ] {
        let review = wallet.review(&wallet.to_self().with(field::CERTIFICATES, list![certificate]));
        assert_eq!(review.actions.join(" | "), expected);
    }
}

#[test]
fn votes() {
    let wallet = Wallet::new();
    let action = GovActionId { transaction_id: Hash::new([4; 32]), action_index: 1 };
    for (voter, vote, verb, name) in [
        (list![2, wallet.key(Role::DRep, 0).hash()], 1, "Votes yes", "your DRep key".into()),
        (list![3, hash(2)], 0, "Votes no", Credential::Script(hash(2)).drep_id()),
        (list![4, hash(2)], 2, "Abstains", format!("the pool {}", pool_id(&hash(2)))),
        (
            list![0, stranger().hash()],
            1,
            "Votes yes",
            format!("the committee member {}", stranger().committee_hot_id()),
        ),
    ] {
        let votes = Cbor::map([(voter, Cbor::map([(list![action.transaction_id, 1], list![vote, Cbor::null()])]))]);
        let review = wallet.review(&wallet.to_self().with(field::VOTES, votes));
        assert_eq!(review.actions, [format!("{verb} on {}, as {name}", action_id(&action))]);
    }
}

#[test]
fn proposals() {
    let wallet = Wallet::new();
    let (ours, theirs, null) = (wallet.reward_address(), Address::reward(0, stranger()), Cbor::null);
    let nothing = || Cbor::map::<u64, u64>([]);
    let half = Cbor::written(|writer| _ = writer.tag(30).array(2).uint(1).uint(2));
    for (action, subject) in [
        (list![0, null(), nothing(), null()], "a change of protocol parameters"),
        (list![1, null(), list![12, 0]], "a hard fork to protocol 12.0"),
        (list![2, Cbor::map([(&ours, ADA), (&theirs, 2 * ADA)]), null()], "withdrawing 3 ADA from the treasury"),
        (list![3, null()], "no confidence in the committee"),
        (list![4, null(), list![], nothing(), half], "a change to the committee"),
        (list![5, null(), list![list!["a", Hash::new([0; 32])], null()]], "a new constitution"),
        (information(), "an information action"),
    ] {
        for (account, name) in [(&ours, "your stake key".into()), (&theirs, theirs.to_string())] {
            let draft = wallet.to_self().with(field::PROPOSALS, list![proposal(9 * ADA, account, action.clone())]);
            let expected = format!("Proposes {subject}, for a deposit of 9 ADA that returns to {name}");
            assert_eq!(wallet.review(&draft).actions, [expected]);
        }
    }
}

#[test]
fn a_tokens_name_cannot_pose_as_our_words() {
    let wallet = Wallet::new();
    for (name, shown) in [
        ("Loupe".as_bytes(), "Loupe"),
        ("a” and “b".as_bytes(), "a_ and _b"),
        ("a\u{202e}b".as_bytes(), "a⟨U+202E⟩b"),
        (b"a\nb", "610a62"),
        (b"  ", "2020"),
        (&[0xff], "ff"),
        (b"", "(no name)"),
    ] {
        let asset = AssetId::new(hash(2), name).unwrap();
        let review = wallet.review(&wallet.to_self().minting(&[(asset, 1000)]));
        assert_eq!(review.actions, [format!("Mints 1,000 smallest units of {}", unverified(&asset, shown))]);
    }
}

#[test]
fn shared_funds_burns_withdrawals_and_donations_in_their_order() {
    let mut wallet = Wallet::new();
    let [shared, unshared] = [wallet.stake(), stranger()].map(|key| native(list![0, key.hash()]));
    let tokens = [(token(hash(2), "a"), 1), (token(hash(2), "b"), 1)];
    let first = wallet.put_on_chain(output(&address_of(&shared), 9 * ADA, &tokens));
    let second = wallet.fund(&address_of(&unshared), 9 * ADA);
    let draft = spending(&[&first, &second])
        .with_scripts(&[&shared, &unshared])
        .with(field::DONATION, ADA)
        .with(field::WITHDRAWALS, Cbor::map([(&wallet.reward_address(), 30 * ADA)]))
        .minting(&[(tokens[0].0, -1)]);
    assert_eq!(
        wallet.review(&draft).actions,
        [
            "Spends 9 ADA and 2 kinds of token from a contract, whose script names a key of yours".to_owned(),
            format!("Burns 1 smallest unit of {}", unverified(&tokens[0].0, "a")),
            "Withdraws 30 ADA of rewards from your stake key".into(),
            "Donates 1 ADA to the treasury".into(),
        ]
    );
}

#[test]
fn each_signer_has_all_its_reasons() {
    let wallet = Wallet::new();
    let (change, drep) = (wallet.key(Role::Change, 2).hash(), wallet.key(Role::DRep, 0).hash());
    let policy = native(list![0, change]);
    let pool = pool_registration(hash(2), &wallet.reward_address(), list![wallet.stake().hash()]);
    let vote = Cbor::map([(list![Hash::new([4; 32]), 0], list![1, Cbor::null()])]);
    let draft = wallet
        .to_self()
        .with(field::COLLATERAL, list![&wallet.coin])
        .with(field::WITHDRAWALS, Cbor::map([(&wallet.reward_address(), 0)]))
        .with(field::CERTIFICATES, list![list![2, wallet.stake(), hash(2)], pool])
        .with(field::VOTES, Cbor::map([(list![2, drep], vote)]))
        .with(field::REQUIRED_SIGNERS, list![change])
        .minting(&[(token(policy.hash(), "a"), 1)])
        .with_scripts(&[&policy]);
    assert_eq!(
        wallet.review(&draft).signers,
        [
            "Your payment key: it spends an input, it backs the collateral",
            "Your change key 2: the transaction asks for it, a native script names it",
            "Your stake key: it withdraws rewards, it approves a certificate, it owns a pool",
            "Your DRep key: it votes",
        ]
    );
}
