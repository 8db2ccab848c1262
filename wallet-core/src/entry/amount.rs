//! Amounts, with the separators of any country.

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum AmountError {
    #[error("Enter an amount.")]
    Empty,
    #[error("An amount has only digits and separators, as in 1,234.5 or 1 234,5.")]
    Malformed,
    #[error(
        "This could be read in two ways. Write {whole}{fraction} for thousands, or {whole}.{fraction}0 for a fraction."
    )]
    Ambiguous { whole: String, fraction: String },
    #[error("This asset has {0} decimals, and the amount has more.")]
    TooManyDecimals(u32),
    #[error("The amount is too large.")]
    TooLarge,
    #[error("The amount must be above zero.")]
    Zero,
}

fn is_gap(letter: char) -> bool {
    letter.is_whitespace() && !matches!(letter, '\n' | '\r' | '\t') || matches!(letter, '\'' | '’')
}

/// Gives the amount in the asset's smallest unit.
pub fn parse_amount(text: &str, decimals: u32) -> Result<u64, AmountError> {
    let text = super::trim_pasted(text);
    if text.is_empty() {
        return Err(AmountError::Empty);
    }
    let (whole, fraction) = split_at_point(text)?;
    let fraction = fraction.trim_end_matches('0');
    let digits = ungrouped(whole)
        .filter(|_| fraction.bytes().all(|digit| digit.is_ascii_digit()))
        .ok_or(AmountError::Malformed)?;
    if fraction.len() > decimals as usize {
        return Err(AmountError::TooManyDecimals(decimals));
    }
    match format!("0{digits}{fraction:0<width$}", width = decimals as usize).parse() {
        Ok(0) => Err(AmountError::Zero),
        Ok(amount) => Ok(amount),
        Err(_) => Err(AmountError::TooLarge),
    }
}

/// The last comma or full stop is the point, unless it is one of several alike.
fn split_at_point(text: &str) -> Result<(&str, &str), AmountError> {
    let Some((position, point)) = text.rmatch_indices([',', '.']).next() else { return Ok((text, "")) };
    let (whole, fraction) = (text.split_at(position).0, text.split_at(position + 1).1);
    let is_digits = |part: &str| part.bytes().all(|digit| digit.is_ascii_digit());
    match whole.contains(point) {
        true => Ok((text, "")),
        false
            if fraction.len() == 3
                && (1..=3).contains(&whole.len())
                && is_digits(whole)
                && is_digits(fraction)
                && !whole.starts_with('0') =>
        {
            Err(AmountError::Ambiguous { whole: whole.into(), fraction: fraction.into() })
        }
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
    Some(groups.concat()).filter(|digits| is_regular && digits.bytes().all(|digit| digit.is_ascii_digit()))
}
