//! Amounts, as the screens print them or with the separators of any country.

use serde::Serialize;

use crate::ledger::format_quantity;

const ADA_DECIMALS: u32 = 6;
/// No quantity has more digits behind its first.
const MAX_DECIMALS: u32 = 19;
/// Several outputs together can hold more than 64 bits of a token. Sums of amounts below this cannot overflow.
const MAX_QUANTITY: i128 = 1 << 96;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum AmountError {
    #[error("Enter an amount.")]
    Empty,
    #[error("An amount has only digits and separators, as in 1,234.5 or 1 234,5.")]
    Malformed,
    #[error("Do you mean {whole}{fraction}? Then write it without the point. {}", room_for(*.decimals))]
    Ambiguous { whole: String, fraction: String, decimals: u32 },
    #[error("{} The amount has more.", room_for(*.0))]
    TooManyDecimals(u32),
    #[error("The amount is too large.")]
    TooLarge,
    #[error("The amount must be above zero.")]
    Zero,
}

fn room_for(decimals: u32) -> String {
    match decimals {
        0 => "This asset has no decimals.".into(),
        1 => "This asset has 1 decimal.".into(),
        _ => format!("This asset has {decimals} decimals."),
    }
}

/// How an amount was read, to be shown beside its field.
#[derive(Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct ReadBack {
    amount: String,
    /// Where people in other countries would read the same text as a thousand times more, or less.
    caution: Option<String>,
}

impl ReadBack {
    /// With no `decimals`, the amount is of ADA.
    pub fn of(text: &str, decimals: Option<u32>) -> Result<Self, AmountError> {
        let (figure, quantity, decimals) = match decimals {
            Some(decimals) => (super::trim_pasted(text), parse_amount(text, decimals)?, decimals.min(MAX_DECIMALS)),
            None => (without_ada_sign(text), parse_ada(text)?, ADA_DECIMALS),
        };
        let amount = format_quantity(quantity, decimals);
        let caution = lone_mark(figure).filter(|_| decimals > 0).map(|(whole, mark, rest)| match mark {
            ',' => format!("The comma marks thousands, so this is {whole}{rest}. For a fraction, use a point."),
            _ => format!("The point starts a fraction. For thousands, write {whole}{rest}."),
        });
        Ok(Self { amount, caution })
    }
}

fn is_gap(letter: char) -> bool {
    letter.is_whitespace() && !matches!(letter, '\n' | '\r' | '\t') || matches!(letter, '\'' | '’')
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|digit| digit.is_ascii_digit())
}

/// Gives lovelace. The figure may have "ADA" or "₳" beside it.
pub fn parse_ada(text: &str) -> Result<i128, AmountError> {
    let lovelace = parse_amount(without_ada_sign(text), ADA_DECIMALS)?;
    if lovelace > u64::MAX.into() { Err(AmountError::TooLarge) } else { Ok(lovelace) }
}

fn without_ada_sign(text: &str) -> &str {
    let text = super::trim_pasted(text);
    let figure = ["ADA", "Ada", "ada", "₳"].iter().find_map(|sign| text.strip_suffix(sign).or(text.strip_prefix(sign)));
    figure.map_or(text, super::trim_pasted)
}

/// Gives the amount in the asset's smallest unit.
pub fn parse_amount(text: &str, decimals: u32) -> Result<i128, AmountError> {
    let (text, decimals) = (super::trim_pasted(text), decimals.min(MAX_DECIMALS));
    if text.is_empty() {
        return Err(AmountError::Empty);
    }
    let (whole, fraction) = split_at_point(text, decimals)?;
    let fraction = fraction.trim_end_matches('0');
    let digits = ungrouped(whole).filter(|_| is_digits(fraction)).ok_or(AmountError::Malformed)?;
    if fraction.len() > decimals as usize {
        return Err(AmountError::TooManyDecimals(decimals));
    }
    match format!("0{digits}{fraction:0<width$}", width = decimals as usize).parse() {
        Ok(0) => Err(AmountError::Zero),
        Ok(amount @ ..=MAX_QUANTITY) => Ok(amount),
        _ => Err(AmountError::TooLarge),
    }
}

/// One mark before three digits, as in "1,234": it parts thousands in some countries and starts a fraction in others.
fn lone_mark(text: &str) -> Option<(&str, char, &str)> {
    let mark = text.chars().find(|letter| matches!(letter, ',' | '.'))?;
    let (whole, rest) = text.split_once(mark)?;
    let could_be_grouped = (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3;
    (could_be_grouped && is_digits(whole) && is_digits(rest)).then_some((whole, mark, rest))
}

/// A lone mark means what it means on the screens. Otherwise the last mark is the point, unless it is one of several alike.
fn split_at_point(text: &str, decimals: u32) -> Result<(&str, &str), AmountError> {
    match lone_mark(text) {
        Some((_, ',', _)) => return Ok((text, "")),
        // The screens never print this asset with three decimals, so they give no clue.
        Some((whole, _, fraction)) if decimals < 3 => {
            return Err(AmountError::Ambiguous { whole: whole.into(), fraction: fraction.into(), decimals });
        }
        _ => {}
    }
    let Some((position, point)) = text.rmatch_indices([',', '.']).next() else { return Ok((text, "")) };
    let (whole, fraction) = (text.split_at(position).0, text.split_at(position + 1).1);
    match whole.contains(point) {
        true => Ok((text, "")),
        false if whole.is_empty() && fraction.is_empty() => Err(AmountError::Malformed),
        false => Ok((whole, fraction)),
    }
}

/// The digits alone, if they are in one piece or in groups of three with one kind of separator.
fn ungrouped(whole: &str) -> Option<String> {
    let separator = whole.chars().find(|letter| !letter.is_ascii_digit());
    let groups: Vec<&str> = match separator {
        None => return Some(whole.into()),
        Some(mark @ (',' | '.')) => whole.split(mark).collect(),
        Some(_) => whole.split(is_gap).collect(),
    };
    let (first, rest) = groups.split_first()?;
    let is_regular =
        (1..=3).contains(&first.len()) && !first.starts_with('0') && rest.iter().all(|group| group.len() == 3);
    Some(groups.concat()).filter(|digits| is_regular && is_digits(digits))
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ledger::format_ada;

    #[test]
    fn a_lone_mark_means_what_it_means_on_the_screens() {
        assert_eq!(["12.500", "1.125", "1,125"].map(parse_ada), [Ok(12_500_000), Ok(1_125_000), Ok(1_125_000_000)]);
        assert_eq!((parse_amount("5,000", 0), parse_amount("0,500", 3)), (Ok(5000), Ok(500)));
    }

    #[test]
    fn a_point_that_the_screens_would_never_print_gets_a_question() {
        let question = parse_amount("5.000", 0).unwrap_err().to_string();
        assert_eq!(question, "Do you mean 5000? Then write it without the point. This asset has no decimals.");
        assert!(matches!(parse_amount("1.250", 2), Err(AmountError::Ambiguous { .. })));
    }

    #[test]
    fn what_others_would_read_otherwise_is_read_back_with_a_caution() {
        let caution = |text, decimals| ReadBack::of(text, decimals).unwrap().caution;
        assert!(caution("1,234 ADA", None).unwrap().contains("this is 1234"));
        assert!(caution("12.500", None).unwrap().contains("write 12500"));
        assert_eq!((caution("1.234,5", None), caution("5,000", Some(0))), (None, None));
    }

    proptest! {
        #[test]
        fn whatever_the_screens_print_is_taken(
            digits in prop_oneof![1..1_000_000_i128, 1..1_i128 << 70],
            zeros in 0..7_u32,
            decimals in 0..=MAX_DECIMALS,
        ) {
            let quantity = digits * 10_i128.pow(zeros);
            let printed = format_quantity(quantity, decimals);
            prop_assert_eq!(parse_amount(&printed, decimals), Ok(quantity));
            prop_assert_eq!(ReadBack::of(&printed, Some(decimals)).unwrap().amount, printed);
            let lovelace = quantity.min(u64::MAX.into());
            prop_assert_eq!(parse_ada(&format!("{} ADA", format_ada(lovelace))), Ok(lovelace));
        }
    }
}
