//! Words that every kind shares, in English and the larger languages of western Europe.
//! All are in lower case and without accents.

/// Makes a list of names from texts with spaces between them.
macro_rules! list {
    ($text:expr) => {{
        const TEXT: &str = $text;
        &$crate::tables::spelling::words::split::<{ $crate::tables::spelling::words::count(TEXT) }>(
            TEXT,
        )
    }};
}
pub(crate) use list;

pub(crate) const fn count(text: &str) -> usize {
    let (mut at, mut count) = (0, 1);
    while at < text.len() {
        count += (text.as_bytes()[at] == b' ') as usize;
        at += 1;
    }
    count
}

pub(crate) const fn split<const COUNT: usize>(mut text: &str) -> [&str; COUNT] {
    let (mut names, mut name) = ([""; COUNT], 0);
    while name < COUNT {
        let mut end = 0;
        while end < text.len() && text.as_bytes()[end] != b' ' {
            end += 1;
        }
        (names[name], text) = text.split_at(end);
        (text, name) = (text.trim_ascii_start(), name + 1);
    }
    names
}

/// A date that says when something is due goes before one that may be the order's own.
pub(crate) const PERIOD: &[&str] = list!(
    "planning_period week wk calendar_week shift month due_date delivery_date due promised_date \
     promise_date confirmed_date confirmed_delivery_date promised_delivery_date commitment_date \
     required_date requested_date requested_delivery_date requested_ship_date requirement_date \
     need_date need_by need_by_date needed_by required_by due_by due_on deliver_by ship_date \
     shipment_date shipping_date ship_by expected_delivery_date planned_delivery_date deadline \
     scheduled_date expected_date liefertermin lieferdatum bedarfstermin bedarfsdatum \
     wunschtermin wunschlieferdatum falligkeit fallig termin date_de_livraison echeance \
     date_echeance fecha_de_entrega vencimiento data_consegna data_di_consegna data_de_entrega \
     leverdatum bucket periode periodo woche kw kalenderwoche semaine semana settimana schicht \
     monat mois mes day date when tag jour datum fecha data"
);

pub(crate) const PERIODS: &[&str] =
    list!("planning_periods weeks shifts months days calendar horizon perioden");

/// "Amount" is money more often than not, so it comes last.
pub(crate) const QUANTITY: &[&str] = list!(
    "qty demand ordered_quantity ordered required_quantity demand_quantity forecast_quantity \
     sales_quantity original_quantity units pieces pcs forecast menge bestellmenge auftragsmenge \
     anzahl bedarf stuck quantite quantite_commandee cantidad cantidad_pedida quantita quantidade \
     aantal crates boxes cases cartons pallets amount"
);

pub(crate) const DEMAND: &[&str] = list!(
    "customer_orders sales_orders requirements sales order_lines sales_order_lines sales_lines \
     open_orders open_sales_orders order_book sale_orders bedarf nachfrage auftrage \
     kundenauftrage auftragspositionen auftraege kundenauftraege demande commandes \
     commandes_clients demanda pedidos ordini vraag verkooporders"
);

pub(super) const OVERDUE: &[&str] = list!(
    "pastdue overdue backlog backorder backorders arrears ruckstand uberfallig retard enretard \
     atrasado vencido"
);

/// A heading with one of these words describes its row, and cannot change a plan.
pub(crate) const REMARKS: &[&str] = list!(
    "description desc descr comment comments remark remarks note notes text memo label title \
     created creation modified updated changed exported author url image barcode ean gtin phone \
     email address street zip postcode bezeichnung beschreibung bemerkung kommentar notiz \
     kurztext designation libelle commentaire descripcion observaciones descrizione omschrijving"
);

/// A column with one of these words in its heading may hold the units of another.
pub(crate) const UNIT: &[&str] =
    list!("unit units uom um einheit zeiteinheit me unite unidad unita eenheid");

pub(super) const ABBREVIATIONS: [(&str, &str); 14] = [
    ("qty qnty quant qte", "quantity"),
    ("min", "minimum"),
    ("max", "maximum"),
    ("centre ctr cntr", "center"),
    ("dt", "date"),
    ("ord", "order"),
    ("op oper", "operation"),
    ("seq", "sequence"),
    ("req reqd", "required"),
    ("std", "standard"),
    ("comp", "component"),
    ("deliv dlv", "delivery"),
    ("avail", "available"),
    ("cust", "customer"),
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
    &["monday", "mo", "montag", "lundi", "lunes", "lunedi"],
    &["tuesday", "di", "dienstag", "mardi", "martes", "martedi"],
    &["wednesday", "mi", "mittwoch", "mercredi", "miercoles", "mercoledi"],
    &["thursday", "do", "donnerstag", "jeudi", "jueves", "giovedi"],
    &["friday", "fr", "freitag", "vendredi", "viernes", "venerdi"],
    &["saturday", "sa", "samstag", "samedi", "sabado", "sabato"],
    &["sunday", "so", "sonntag", "dimanche", "domingo", "domenica"],
];

/// Two lists as one. `COUNT` is their length together.
pub(crate) const fn joined<const COUNT: usize>(
    one: &[&'static str],
    other: &[&'static str],
) -> [&'static str; COUNT] {
    let (mut names, mut at) = ([""; COUNT], 0);
    while at < COUNT {
        names[at] = if at < one.len() { one[at] } else { other[at - one.len()] };
        at += 1;
    }
    names
}
