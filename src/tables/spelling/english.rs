//! The words of headings in English, so that one list of aliases serves each language.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

/// An English word, and its German, French, Spanish, Italian, Portuguese and Dutch forms without
/// accents.
const ENTRIES: &[(&str, &str)] = &[
    (
        "quantity",
        "menge mengen mge anzahl quantite qte cantidad cant quantita qta quantidade qtd aantal",
    ),
    ("item", "artikel articulo articolo artigo"),
    ("product", "produkt produit producto prodotto produto"),
    ("order", "auftrag bestell bestellung commande cde pedido orden ordine ordre"),
    ("ordered", "bestellt commandee pedida ordinata besteld solicitada"),
    (
        "delivered",
        "geliefert livre livree expediee entregada servida servido consegnata evasa entregue geleverd",
    ),
    ("received", "erhalten recu recue recibida ricevuta recebida ontvangen"),
    ("produced", "gefertigt produite fabriquee producida fabricada prodotta"),
    ("open", "offen ouvert ouverte restante pendiente residua pendente openstaand"),
    ("delivery", "liefer lieferung livraison entrega consegna lever levering"),
    ("due", "falligkeit fallig echeance vencimiento scadenza"),
    ("confirmed", "bestatigt confirmee confirmada confermata"),
    ("promised", "zugesagt prometida"),
    ("requested", "wunsch gewunscht souhaitee demandee richiesta"),
    ("required", "bedarf besoin necesaria necesidad"),
    ("expected", "erwartet prevue prevista"),
    ("planned", "geplant planifiee planificada"),
    ("date", "datum termin fecha data"),
    ("time", "zeit temps tiempo tempo tijd heure hora ora uhrzeit"),
    ("duration", "dauer duree duracion durata duracao duur"),
    ("start", "beginn anfang debut inicio inizio begin"),
    ("end", "ende fin fim einde"),
    ("day", "tag tage jour jours dia dias giorno giorni dag dagen"),
    ("week", "woche semaine semana settimana"),
    ("hours", "stunden heures horas ore uren"),
    ("per", "pro je par por"),
    ("shift", "schicht schichten equipe equipes turno turnos turni ploeg ploegen"),
    ("break", "pause pausen descanso pausa pauze"),
    ("stock", "bestand lagerbestand existencia existencias giacenza scorta estoque voorraad"),
    ("initial", "iniziale inicial"),
    ("current", "aktuell actuel attuale atual huidige"),
    ("available", "verfugbar frei verwendbar disponible dispo disponibile disponivel beschikbaar"),
    ("safety", "sicherheit securite seguridad sicurezza seguranca veiligheid"),
    ("minimum", "mindest minimal minimale mini minimo minima"),
    ("maximum", "hochst maximal maximale maxi maximo maxima massimo"),
    ("cost", "kosten cout couts coste costo costes custo kost"),
    ("price", "preis prix precio prezzo preco prijs"),
    ("value", "wert valeur valor valore waarde"),
    ("net", "netto neto"),
    ("amount", "betrag montant importe importo bedrag"),
    ("unit", "stuck einheit unitaire unite unitario unidad unita eenheid"),
    ("holding", "lagerhaltung stockage possession almacenamiento mantenimento"),
    ("purchase", "einkauf achat compra acquisto inkoop"),
    ("sales", "verkauf vente venta vendita verkoop"),
    ("setup", "rust ruest umrust reglage changement preparacion cambio attrezzaggio omstel"),
    ("machine", "maschine maquina macchina"),
    ("cycle", "zyklus takt ciclo"),
    (
        "production",
        "produktion fertigung fabrication produccion fabricacion produzione producao productie",
    ),
    ("processing", "bearbeitung usinage proceso lavorazione bewerking"),
    ("capacity", "kapazitat kapazitaet capacite capacidad capacita capacidade capaciteit"),
    ("working", "arbeit travail trabajo lavoro trabalho werk"),
    ("lot", "los lote lotto"),
    ("size", "grosse groesse taille tamano dimensione grootte"),
    ("scrap", "ausschuss rebut merma scarto refugo uitval"),
    ("component", "komponente composant componente"),
    ("parent", "compose padre pai"),
    ("customer", "kunde client cliente klant"),
    ("supplier", "lieferant fournisseur proveedor fornitore fornecedor leverancier"),
    ("weight", "gewicht poids peso"),
    ("volume", "volumen"),
    ("length", "lange longueur"),
    ("latitude", "breitengrad breite latitud latitudine breedtegraad"),
    ("longitude", "langengrad longitud longitudine lengtegraad"),
    ("distance", "entfernung distanz distancia distanza afstand"),
    ("speed", "geschwindigkeit vitesse velocidad velocita snelheid"),
    ("vehicle", "fahrzeug vehicule vehiculo veicolo veiculo voertuig"),
    ("window", "fenster fenetre creneau ventana finestra"),
    ("unloading", "entlade dechargement descarga scarico"),
    ("fixed", "fix fixe fijo fisso"),
    ("load", "ladung beladung chargement carga carico"),
    ("washer", "rdg laveur lavadora"),
    ("programme", "programm programa programma"),
    ("procedure", "eingriff intervention intervencion intervento"),
    ("instrument", "instrumento strumento"),
    ("sterilization", "sterilisation esterilizacion sterilizzazione"),
    ("return", "rucklauf retour retorno"),
    ("rate", "satz taux tasa tasso"),
    ("location", "lagerort depot entrepot almacen deposito magazzino magazijn"),
    ("status", "statut etat estado stato"),
    ("priority", "prioritat priorite prioridad priorita"),
    ("number", "nummer numero n"),
    ("code", "codigo codice"),
    ("name", "nom nombre nome naam"),
    ("of", "des der von en di da do van le les el l"),
];
/// What German and Dutch put after a word, in a compound or to inflect it.
const JOINTS: [&str; 7] = ["", "s", "e", "n", "en", "er", "es"];
const SHORTEST_PART: usize = 3;
const LONGEST_PART: usize = 20;

/// `words` are in lower case and without accents. An unknown word stays as it is.
pub(crate) fn in_english(words: &[String]) -> Vec<String> {
    let translated = |word: &String| {
        let parts =
            meaning(word).map(|whole| vec![whole]).or_else(|| compound(word, &mut HashSet::new()));
        parts.map_or_else(|| vec![word.clone()], |it| it.into_iter().map(str::to_owned).collect())
    };
    words.iter().flat_map(translated).collect()
}

fn meaning(word: &str) -> Option<&'static str> {
    static MEANINGS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        let forms = |&(own, others): &(&'static str, &'static str)| {
            others.split(' ').map(move |it| (it, own))
        };
        ENTRIES.iter().flat_map(forms).collect()
    });
    MEANINGS.get(word).copied()
}

/// "maschinenzeit" is "machine", "time". Many splits can lead to one ending, so `tried` holds the
/// lengths of the endings that were tried.
fn compound(word: &str, tried: &mut HashSet<usize>) -> Option<Vec<&'static str>> {
    tried.insert(word.len()).then_some(())?;
    (SHORTEST_PART..=word.len().min(LONGEST_PART)).rev().find_map(|length| {
        let (first, rest) = word.split_at_checked(length)?;
        let first = meaning(first)?;
        let others = JOINTS.iter().find_map(|joint| match rest.strip_prefix(joint)? {
            // "Tags" is no form of "Tag".
            "" => (length > SHORTEST_PART || joint.is_empty()).then(Vec::new),
            rest => compound(rest, tried),
        })?;
        Some([vec![first], others].concat())
    })
}

#[cfg(test)]
mod tests {
    use super::super::heading::words;
    use super::*;

    #[test]
    fn headings_are_translated_word_by_word() {
        for (heading, english) in [
            ("Qté livrée", "quantity delivered"),
            ("Cantidad servida", "quantity delivered"),
            ("Maschinenzeit", "machine time"),
            ("Gelieferte Mengen", "delivered quantity"),
            ("Sicherheitsbestand", "safety stock"),
            ("Stock mínimo", "stock minimum"),
            ("Process tags lost", "process tags lost"),
        ] {
            assert_eq!(in_english(&words(heading)).join(" "), english);
        }
    }

    #[test]
    fn a_word_that_splits_in_many_ways_stays_as_it_is() {
        let word = ["tage".repeat(100) + "x"];
        assert_eq!(in_english(&word), word);
    }

    #[test]
    fn no_form_is_too_long_to_be_a_part() {
        assert!(ENTRIES.iter().flat_map(|it| it.1.split(' ')).all(|it| it.len() <= LONGEST_PART));
    }
}
