use super::draft::*;
use super::wallet::*;
use crate::chain::TokenInfo;
use crate::ledger::{AssetId, Value};
use crate::review::{Amount, TokenStanding, Tokens, picture_url};

pub fn registered(name: &str, ticker: &str, decimals: u32) -> TokenInfo {
    TokenInfo { is_registered: true, are_decimals_registered: decimals > 0, ..self_described(name, ticker, decimals) }
}

pub fn self_described(name: &str, ticker: &str, decimals: u32) -> TokenInfo {
    TokenInfo { name: Some(name.into()), ticker: Some(ticker.into()), decimals, ..TokenInfo::default() }
}

pub fn short(asset: &AssetId) -> String {
    let fingerprint = asset.fingerprint();
    format!("{}…{}", &fingerprint[..12], &fingerprint[38..])
}

fn coin() -> AssetId {
    token(hash(1), "coin")
}

fn knowing(info: TokenInfo) -> Tokens {
    Tokens::new([(coin(), info)], None)
}

#[test]
fn a_row_and_a_sentence_give_one_name_and_one_amount() {
    let tokens = knowing(registered("Demo Token", "DEMO", 6));
    for (units, quantity, exact) in [(1_234_500_000, "1,234.5", "1,234,500,000"), (1, "0.000001", "1")] {
        let amount = tokens.amount(&coin(), units);
        assert_eq!([amount.quantity, amount.label, amount.name, amount.units], [quantity, "DEMO", "Demo Token", exact]);
        assert_eq!((amount.standing, amount.has_own_decimals), (TokenStanding::Registered, false));
        assert_eq!(tokens.describe_quantity(&coin(), units), format!("{quantity} DEMO"));
    }
}

#[test]
fn one_that_was_not_looked_up_is_in_smallest_units() {
    let amount = Tokens::default().amount(&coin(), 2500);
    assert_eq!((&*amount.quantity, amount.lacks_decimals, amount.standing), ("2,500", true, TokenStanding::Unverified));
    let said = Tokens::default().describe_quantity(&coin(), 2500);
    assert_eq!(said, format!("2,500 smallest units of “coin” (unverified, {})", short(&coin())));
}

#[test]
fn a_makers_own_decimals_cannot_hide_a_large_amount() {
    let tokens = knowing(self_described("Pear", "PEAR", 12));
    assert!(tokens.amount(&coin(), 5_000_000).has_own_decimals);
    let expected = format!("0.000005 “PEAR” (unverified, {}, 5,000,000 smallest units)", short(&coin()));
    assert_eq!(tokens.describe_quantity(&coin(), 5_000_000), expected);
    let tokens = knowing(TokenInfo { are_decimals_registered: false, ..registered("Plum", "PLUM", 6) });
    assert_eq!(tokens.describe_quantity(&coin(), 2_500_000), "2.5 PLUM (2,500,000 smallest units)");
}

#[test]
fn a_registered_name_is_quoted_unless_it_reads_as_a_ticker() {
    for (ticker, shown) in [
        ("000", "000"),
        ("free", "free"),
        ("X. Safe", "X. Safe"),
        ("a” is safe “b", "a_ is safe _b"),
        ("a'' \"ʺ″〞❞", "a__ _____"),
        ("two\n\n lines", "two lines"),
        (&"long ".repeat(12), "long long long long long long lo…"),
    ] {
        let said = knowing(registered("Name", ticker, 0)).describe_quantity(&coin(), 5);
        assert_eq!(said, format!("5 “{shown}” ({})", short(&coin())));
    }
    let said = knowing(registered("Name", "ADA", 0)).describe_quantity(&coin(), 5);
    assert_eq!(said, format!("5 “ADA” (look-alike, {})", short(&coin())));
}

#[test]
fn pictures_are_bounded_and_a_lookalike_has_none() {
    let image = Some(format!("data:image/png;base64,{}", "A".repeat(90_000)));
    let assets = ["ADA", "b", "c", "d", "e"].map(|name| token(hash(1), name));
    let tokens =
        Tokens::new(assets.map(|asset| (asset, TokenInfo { image: image.clone(), ..TokenInfo::default() })), None);
    let mut value = Value::default();
    assets.iter().for_each(|asset| value.add_asset(*asset, 1));
    let pictured = |amounts: Vec<Amount>| -> Vec<String> {
        amounts.into_iter().filter(|amount| amount.picture.is_some()).map(|amount| amount.name).collect()
    };
    assert_eq!(pictured(tokens.amounts(&value)), ["b", "c", "d"]);
    assert!(pictured(tokens.amounts_without_pictures(&value)).is_empty());
}

#[test]
fn a_picture_on_ipfs_is_fetched_from_the_chosen_gateway_and_under_its_cid() {
    let cid = format!("Qm{}", "a".repeat(44));
    let at_gateway = |uri: &str| picture_url(&uri.replace("CID", &cid), Some("https://chosen"));
    for (uri, path) in [
        ("ipfs://CID/red%20fox.png", "/red%20fox.png"),
        ("ipfs://CID/red fox(1).png", "/red%20fox(1).png"),
        ("IPFS://CID?filename=fox.png#top", ""),
        ("ipfs://ipfs/CID", ""),
        ("https://other/ipfs/CID/a/b.png", "/a/b.png"),
        ("https://CID.ipfs.other/fox.png", "/fox.png"),
        ("https://CID.ipfs.other/", ""),
    ] {
        assert_eq!(at_gateway(uri), Some(format!("https://chosen/ipfs/{cid}{path}")), "{uri}");
        assert_eq!(picture_url(&uri.replace("CID", &cid), None), None);
    }
    for path in ["../x", "%2e%2E/x", "a%2Fb", "a%5cb", "a\\b", "%252e%252e", "a%", "a%+1", "\t../x", "a%00"] {
        assert_eq!(at_gateway(&format!("ipfs://CID/{path}")), None, "{path}");
    }
    for uri in ["https://other/a.png", "https://CID.other/a.png", "data:text/html,x", "ipfs://short", "é"] {
        assert_eq!(at_gateway(uri), None, "{uri}");
    }
}

#[test]
fn a_flood_of_gifts_does_not_keep_what_leaves_from_being_looked_up() {
    let mut wallet = Wallet::new();
    let savings = token(hash(0xff), "savings");
    let held = wallet.put_on_chain(output(&wallet.home.clone(), 2 * ADA, &[(savings, 9)]));
    let gifts: Vec<_> = (0..100).map(|number| (token(hash(1), &number.to_string()), 1)).collect();
    let offer = wallet.put_on_chain(output(&shop(), 9 * ADA, &gifts));
    let draft = spending(&[&held, &offer]).add(output(&wallet.home, 9 * ADA - FEE, &gifts)).add(output(
        &shop(),
        2 * ADA,
        &[(savings, 9)],
    ));
    let wanted = wallet.evidence(&[&draft]).tokens();
    assert_eq!((wanted.len(), wanted[0]), (39, savings));
}
