//! Puts the times of events in order.

/// Whole units and billionths, which compare as the times do.
pub(super) type Instant = (i128, u32);

/// A number, a time of day, or a date that starts with its year, with any time and offset. Dates
/// such as `01/02/2024` are not read, since they mean different days to different people.
pub(super) fn parse(text: &str) -> Option<Instant> {
    if let Some(number) = decimal(text) {
        return Some(number);
    }
    let (day, time) = match text.get(4..5) {
        Some("-" | "/") => {
            let (date, time) = text.split_once(['T', ' ']).unwrap_or((text, "0:0"));
            (day_number(date)?, time.trim())
        }
        _ => (0, text),
    };
    let time = time.trim_end_matches("UTC").trim_end_matches('Z');
    let (clock, zone) = time.split_at(time.find(['+', '-']).unwrap_or(time.len()));
    let mut parts = clock.trim().splitn(3, ':');
    let (hours, minutes) = (parts.next()?.parse::<u8>().ok()?, parts.next()?.parse::<u8>().ok()?);
    let (seconds, fraction) = decimal(parts.next().unwrap_or("0")).filter(|it| it.0 <= 60)?;
    let minutes = (day * 24 + i128::from(hours)) * 60 + i128::from(minutes) - offset_minutes(zone)?;
    Some((minutes * 60 + seconds, fraction))
}

fn decimal(text: &str) -> Option<Instant> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let digits = fraction.chars().chain(std::iter::repeat('0')).take(9);
    let fraction =
        digits.map(|digit| digit.to_digit(10)).try_fold(0, |sum, digit| Some(sum * 10 + digit?))?;
    Some((whole.parse::<u64>().ok()?.into(), fraction))
}

/// Days since the start of the Gregorian year zero, counted in years that begin with March.
fn day_number(date: &str) -> Option<i128> {
    let mut parts = date.splitn(3, ['-', '/']).map(|part| part.parse::<u16>().ok().map(i128::from));
    let (year, month, day) = (parts.next()??, parts.next()??, parts.next()??);
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    Some(year * 365 + year / 4 - year / 100 + year / 400 + (month * 153 + 2) / 5 + day)
}

/// The minutes in `+02:00`, `-0530` or `+01`.
fn offset_minutes(zone: &str) -> Option<i128> {
    let Some(digits) = zone.get(1..).map(|digits| digits.replace(':', "")) else { return Some(0) };
    let number = i128::from(digits.parse::<u16>().ok()?);
    let minutes = if digits.len() <= 2 { number * 60 } else { number / 100 * 60 + number % 100 };
    Some(if zone.starts_with('-') { -minutes } else { minutes })
}
