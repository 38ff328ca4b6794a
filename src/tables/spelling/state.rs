//! Yes and no, and what a status says about its row.

use super::heading::folded;

const YES: &str = "yes true 1 y x ja j wahr oui vrai si sim ✓ ✔";
const NO: &str = "no false 0 n nein falsch non faux nao nee";

/// A status that begins so leaves a row in force, whatever follows: "partly delivered".
const QUALIFIERS: &str = "part to not un nicht teil non no awaiting";
const VOID: &str = "cancel reject void delet obsolet inactiv disabled expired archiv supersed lost \
    stopped postponed block quarantin qc qa inspection quality damag scrap restricted defect hold \
    storn abgesag abgelehnt gesperrt sperr geloscht inaktiv annul bloque inactif anulad bloquead geannuleerd";
const DONE: &str = "close complete deliver shipped received done finish fulfilled invoiced teco \
    clsd dlv abgeschl erledigt geliefert geschlossen beendet clotur solde ferme livre termine cerrad \
    entregad servid chius evaso gesloten";
const IN_FORCE: &str = "open confirm releas rel start progress process wip activ availab approv \
    firm new order sale purchase submit sent overdue late backorder pending ok free released \
    good stock usable current valid production transit schedul ready accept acknowledg book \
    offen bestatigt frei aktiv verfugbar begonnen arbeit bestellt \
    ouvert cours actif disponible lance libre abiert pendiente curso liberad apert";
/// These turn the word after them round, and yet leave the row out.
const OUT_PHRASES: &str = "unavailable,not available,not active,not required,\
    not needed,no longer required,no longer needed,no show,nicht verfugbar";

pub(crate) fn yes_or_no(text: &str) -> Option<bool> {
    let word = folded(text.trim());
    let is_among = |list: &str| list.split(' ').any(|known| known == word);
    is_among(YES).then_some(true).or_else(|| is_among(NO).then_some(false))
}

/// `None` where only the user can tell, as for a draft or a quote. What is done is over in a
/// table of orders, and counts in a stock or in a log of operations.
pub(crate) fn is_in_force(status: &str, table: &str) -> Option<bool> {
    let status = folded(status.trim());
    let words: Vec<&str> =
        status.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let has = |stems: &str| {
        let is_it = |word: &str, stem: &str| match stem.len() {
            ..=3 => word == stem,
            _ => word.starts_with(stem),
        };
        stems.split(' ').any(|stem| words.iter().any(|word| is_it(word, stem)))
    };
    let first = *words.first()?;
    let is_qualified = QUALIFIERS.split(' ').any(|stem| match stem {
        "part" | "teil" => first.starts_with(stem),
        "un" => ["unrestricted", "unshipped", "unfulfilled", "undelivered"].contains(&first),
        _ => first == stem,
    });
    let is_negated = ["no", "not", "non", "nicht"].contains(&first);
    match status.as_str() {
        _ if OUT_PHRASES.split(',').any(|phrase| phrase == words.join(" ")) => Some(false),
        // ERP systems say this of an order that has left, and is not yet paid for.
        "to bill" | "to invoice" => Some(false),
        "not released" if table == "stock" => Some(false),
        "on hold" => None,
        // "To be cancelled" is out, and how much is left of "partly cancelled" is not said.
        _ if is_qualified && has(VOID) && ["to", "awaiting"].contains(&first) => Some(false),
        _ if is_qualified && has(VOID) => is_negated.then_some(true),
        _ if is_negated => (has(DONE) || has("start begun picked packed begonnen")).then_some(true),
        _ if is_qualified => Some(true),
        "received" if table == "demand" => Some(true),
        _ if has(VOID) => Some(false),
        _ if has(DONE) => Some(["stock", "schedule"].contains(&table)),
        _ => has(IN_FORCE).then_some(true),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_status_tells_whether_its_row_counts() {
        let of_order = |status| is_in_force(status, "demand");
        let open = ["Open", "Partially Delivered", "To Deliver and Bill", "Not Started", "Offen"];
        let out = ["Cancelled", "closed", "Fully shipped", "QC hold", "Storniert", "To Bill"];
        assert_eq!(open.map(of_order), [Some(true); 5]);
        assert_eq!(out.map(of_order), [Some(false); 6]);
        assert_eq!(["Draft", "Quote", "On hold", "30"].map(of_order), [None; 4]);
        let negated = ["No longer required", "No-show", "To be cancelled", "Abgesagt", "Soldée"];
        assert_eq!(negated.map(of_order), [Some(false); 5]);
        assert_eq!(["Partly cancelled", "Not wanted"].map(of_order), [None; 2]);
        assert_eq!(is_in_force("Finished goods", "stock"), Some(true));
    }
}
