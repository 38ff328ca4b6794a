//! Words that every kind shares, in English and the larger languages of western Europe.
//! All are in lower case and without accents.

pub(crate) const PERIOD: &[&str] = &[
    "planning_period",
    "week",
    "wk",
    "calendar_week",
    "shift",
    "month",
    "day",
    "date",
    "due_date",
    "delivery_date",
    "bucket",
    "periode",
    "periodo",
    "woche",
    "kw",
    "semaine",
    "semana",
    "schicht",
    "monat",
    "mois",
    "datum",
    "fecha",
];

pub(crate) const PERIODS: &[&str] =
    &["planning_periods", "weeks", "shifts", "months", "days", "calendar", "horizon", "perioden"];

pub(crate) const QUANTITY: &[&str] = &[
    "qty", "demand", "units", "amount", "pieces", "pcs", "forecast", "menge", "anzahl", "bedarf",
    "quantite", "cantidad", "aantal",
];

pub(crate) const DEMAND: &[&str] = &[
    "forecast",
    "customer_orders",
    "sales_orders",
    "requirements",
    "sales",
    "bedarf",
    "nachfrage",
    "demande",
    "demanda",
    "vraag",
];

pub(super) const TOTALS: &[&str] = &[
    "total",
    "totals",
    "sum",
    "subtotal",
    "summe",
    "gesamt",
    "gesamtsumme",
    "gesamtergebnis",
    "zwischensumme",
    "totaal",
    "totale",
    "totaux",
    "somme",
    "suma",
];

/// As plain headings.
pub(crate) const YEAR: &[&str] = &[
    "year",
    "yr",
    "calendaryear",
    "fiscalyear",
    "isoyear",
    "jahr",
    "annee",
    "ano",
    "anno",
    "jaar",
];

pub(crate) const WEEK: &[&str] =
    &["w", "wk", "week", "cw", "kw", "woche", "sem", "semaine", "semana", "settimana"];

pub(super) const MONTHS: [&[&str]; 12] = [
    &["january", "januar", "janvier", "enero", "gennaio", "januari", "janeiro"],
    &["february", "februar", "fevrier", "febrero", "febbraio", "februari", "fevereiro"],
    &["march", "marz", "mrz", "mars", "marzo", "maart", "mrt", "marco"],
    &["april", "avril", "abril", "aprile"],
    &["may", "mai", "mayo", "maggio", "mei", "maio"],
    &["june", "juni", "juin", "junio", "giugno", "junho"],
    &["july", "juli", "juillet", "julio", "luglio", "julho"],
    &["august", "aout", "agosto", "augustus"],
    &["september", "septembre", "septiembre", "settembre", "setembro"],
    &["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
    &["november", "novembre", "noviembre", "novembro"],
    &["december", "dezember", "decembre", "diciembre", "dicembre", "dezembro"],
];

pub(super) const WEEKDAYS: [&[&str]; 7] = [
    &["monday", "mo", "montag", "lundi", "lunes"],
    &["tuesday", "di", "dienstag", "mardi", "martes"],
    &["wednesday", "mi", "mittwoch", "mercredi", "miercoles"],
    &["thursday", "do", "donnerstag", "jeudi", "jueves"],
    &["friday", "fr", "freitag", "vendredi", "viernes"],
    &["saturday", "sa", "samstag", "samedi", "sabado"],
    &["sunday", "so", "sonntag", "dimanche", "domingo"],
];
