//! Times of day, durations and days of the week, as people type them.

use super::heading::folded;
use super::words::WEEKDAYS;

const LONGEST: usize = 60;

/// From Monday on.
pub(crate) type Weekdays = [bool; 7];

/// In hours: `06:30`, `6:30 AM`, `6 pm`, `1:15 h`, `6h30`, `1 h 15 min` or `PT1H15M`.
pub(crate) fn read_hours(text: &str) -> Option<f64> {
    let text = folded(Some(text).filter(|text| text.len() <= LONGEST)?).replace(".m.", "m");
    let text = text.trim().trim_start_matches("pt");
    let (mut parts, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let digits = rest.find(|it: char| !it.is_ascii_digit()).unwrap_or(rest.len());
        let next = rest[digits..].find(|it: char| it.is_ascii_digit());
        let (mark, after) = rest[digits..].split_at(next.unwrap_or(rest.len() - digits));
        parts.push((f64::from(rest[..digits].parse::<u32>().ok()?), digits, mark.trim()));
        rest = after;
    }
    let (hours, minutes, seconds, ending) = match parts[..] {
        [(hours, _, ending @ ("am" | "pm" | "uhr"))] => (hours, 0.0, 0.0, ending),
        [(hours, _, ":"), (minutes, 2, ending)]
        | [(hours, _, "."), (minutes, 2, ending @ ("am" | "pm" | "uhr"))] => {
            (hours, minutes, 0.0, ending)
        }
        [(hours, _, "h" | "hr" | "hrs" | "std"), (minutes, _, "" | "m" | "min" | "mins")] => {
            (hours, minutes, 0.0, "")
        }
        [(minutes, _, "m" | "min"), (seconds, _, "s" | "sec")] => (0.0, minutes, seconds, ""),
        [(hours, _, ":"), (minutes, 2, ":"), (seconds, 2, ending)] => {
            (hours, minutes, seconds, ending)
        }
        [(hours, _, "h"), (minutes, _, "m"), (seconds, _, "s")] => (hours, minutes, seconds, ""),
        _ => return None,
    };
    let seconds_in = |hours: f64| 3_600.0 * hours + 60.0 * minutes + seconds;
    let seconds = match ending {
        _ if minutes >= 60.0 || seconds >= 60.0 => return None,
        "am" if hours <= 12.0 => seconds_in(hours % 12.0),
        "pm" if hours <= 12.0 => seconds_in(hours % 12.0 + 12.0),
        "" | "h" | "hr" | "hrs" | "hours" | "std" | "uhr" => seconds_in(hours),
        "min" if seconds == 0.0 => seconds_in(hours) / 60.0,
        _ => return None,
    };
    Some(seconds / 3_600.0)
}

/// As a clock shows them, with the seconds if there are any.
pub(crate) fn write_hours(hours: f64) -> String {
    let seconds = (hours * 3_600.0).round() as u64;
    let text = format!("{:02}:{:02}:{:02}", seconds / 3_600, seconds / 60 % 60, seconds % 60);
    text.strip_suffix(":00").unwrap_or(&text).to_owned()
}

/// Two times of day, in hours: `06:00–07:30`, `6 to 14` or `1-3 pm`.
pub(crate) fn read_window(text: &str) -> Option<(f64, f64)> {
    let text = with_dashes(text)?;
    let (from, to) = text.split_once('-')?;
    let read = |text: &str| {
        let whole = text.trim().trim_end_matches('h').trim_end().parse::<u8>().ok();
        read_hours(&text.replace('.', ":")).or(read_hours(text)).or(whole.map(f64::from))
    };
    let (start, end) = (read(from)?, read(to)?);
    let shares_pm = to.trim_end().ends_with("pm") && !from.contains('m') && start + 12.0 < end;
    (start <= 24.0 && end <= 24.0).then_some((if shares_pm { start + 12.0 } else { start }, end))
}

/// As [`read_window`], or with one end open: `before 8:00` or `ab 6 Uhr`.
pub(crate) fn read_open_window(text: &str) -> Option<(Option<f64>, Option<f64>)> {
    const BEFORE: &str = "before by until till bis vor avant hasta antes entro voor";
    const AFTER: &str = "after from ab nach apres des desde dopo dalle vanaf";
    let one_end = || {
        let (word, time) = text.trim().split_once(' ')?;
        let (_, hour) = read_window(&format!("0-{time}"))?;
        let is_among = |words: &str| words.split(' ').any(|it| it == folded(word));
        is_among(BEFORE)
            .then_some((None, Some(hour)))
            .or(is_among(AFTER).then_some((Some(hour), None)))
    };
    read_window(text).map(|(from, to)| (Some(from), Some(to))).or_else(one_end)
}

/// `Mon-Fri`, `Mo, Mi, Fr`, `1-5`, `12345` or `daily`.
pub(crate) fn read_weekdays(text: &str) -> Option<Weekdays> {
    let text = with_dashes(text)?;
    let text = match text.trim() {
        "all" | "daily" | "every day" | "everyday" | "all days" | "taglich" | "24/7" => "1-7",
        "weekdays" | "workdays" | "working days" | "werktags" | "m-f" | "l-v" => "1-5",
        "weekend" | "weekends" | "wochenende" => "6-7",
        text => text,
    };
    let (mut days, text) = ([false; 7], text.replace(" -", "-").replace("- ", "-"));
    for part in text.split([',', ';', '/', '+', '&', ' ']).filter(|it| !["", "and"].contains(it)) {
        if part.bytes().all(|byte| byte.is_ascii_digit()) {
            for at in 0..part.len() {
                days[weekday(&part[at..=at])?] = true;
            }
            continue;
        }
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let (first, last) = (weekday(first)?, weekday(last)?);
        (0..=(last + 7 - first) % 7).for_each(|step| days[(first + step) % 7] = true);
    }
    days.contains(&true).then_some(days)
}

fn weekday(word: &str) -> Option<usize> {
    let word = word.trim_end_matches('.');
    let is_it =
        |names: &&[&str]| word.len() >= 2 && names.iter().any(|name| name.starts_with(word));
    let number = word.parse::<usize>().ok().filter(|number| (1..=7).contains(number));
    // In English and German first: "do" is Donnerstag before it is domingo.
    number.map(|number| number - 1).or_else(|| WEEKDAYS.iter().position(is_it))
}

fn with_dashes(text: &str) -> Option<String> {
    let text = folded(Some(text).filter(|text| text.len() <= LONGEST)?).replace(['–', '—'], "-");
    let joints = [" to ", " bis ", " a ", " au ", " until ", " thru ", " through "];
    Some(joints.iter().fold(text, |text, joint| text.replace(joint, "-")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_as_people_type_them() {
        for (text, hours) in [
            ("06:30", 6.5),
            ("6:30 AM", 6.5),
            ("12:30 a.m.", 0.5),
            ("6 pm", 18.0),
            ("1:15 h", 1.25),
            ("36:00:00", 36.0),
            ("6h30", 6.5),
            ("1 h 15 min", 1.25),
            ("6.30 Uhr", 6.5),
            ("PT01H15M00S", 1.25),
            ("1:30 min", 0.025),
        ] {
            assert_eq!(read_hours(text), Some(hours), "{text}");
        }
        assert_eq!(["6", "6.30", "6:75", "13 pm", "A1:30"].map(read_hours), [None; 5]);
    }

    #[test]
    fn windows_and_weekdays_are_read_in_their_usual_forms() {
        let windows = ["06:00–07:30", "6 to 7:30 am", "6.00 - 7.30 Uhr"].map(read_window);
        assert_eq!(windows, [Some((6.0, 7.5)); 3]);
        assert_eq!(read_window("1-3 pm"), Some((13.0, 15.0)));
        assert_eq!(read_open_window("bis 8:00"), Some((None, Some(8.0))));
        assert_eq!(read_open_window("After 2 pm"), Some((Some(14.0), None)));
        let weekdays = ["Mon-Fri", "Mo – Fr", "12345", "lun-ven", "Mo Tu We Th Fr"];
        let expected = Some([true, true, true, true, true, false, false]);
        assert_eq!(weekdays.map(read_weekdays), [expected; 5]);
        assert_eq!(read_weekdays("Sun-Tue"), Some([true, true, false, false, false, false, true]));
        assert_eq!(read_weekdays("Early"), None);
    }
}
