//! Other languages, and the ways in which exports lay the same facts out.

use super::*;

const START: [&str; 2] = ["plan_start=2027-03-15", "period_length=week"];
const ORDERS: (&str, &str) = ("demand", "item,Due date,quantity\nBox,2027-03-17,10");

fn cells(tables: &Value, table: &str, name: &str) -> Value {
    tables[table].as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

#[test]
fn headings_are_understood_word_by_word_in_other_languages() {
    for (orders, stock, routing) in [
        (
            "Artikel;Liefertermin;Bestellte Menge;Gelieferte Mengen;Nettowert",
            "Artikel;Frei verwendbar",
            "Artikel;Maschine;Stück/h",
        ),
        (
            "Article;Date de livraison;Qté commandée;Qté livrée;Montant",
            "Article;Quantité en stock",
            "Article;Machine;Cadence (pièces/h)",
        ),
        (
            "Artículo;Fecha entrega;Cantidad pedida;Cantidad servida;Importe",
            "Artículo;Cantidad disponible",
            "Artículo;Máquina;Piezas/hora",
        ),
    ] {
        let orders = format!("{orders}\nBox;17.03.2027;100;40;250");
        let (stock, routing) = (format!("{stock}\nBox;7"), format!("{routing}\nBox;Press;50"));
        let capacity = ("capacity", "resource,Hours per week\nPress,40");
        let files =
            shop(&[("demand", &orders), ("stock", &stock), ("operations", &routing), capacity]);
        let read = tables(&files, &START);
        assert_eq!(cells(&read, "demand", "quantity"), json!([60]), "{orders}");
        assert_eq!(cells(&read, "items", "initial_stock"), json!([7]), "{stock}");
        assert_eq!(cells(&read, "operations", "unit_time"), json!([0.02]), "{routing}");
    }
}

#[test]
fn a_sheet_of_stock_with_an_unknown_heading_is_suggested() {
    let files = shop(&[("stock", "item,LABST\nBox,7")]);
    let read = parse(&open(&files, &Mapping::default().accept_suggestions()).to_json());
    assert_eq!(cells(&read, "items", "initial_stock"), json!([7]));
}

#[test]
fn quotes_returns_and_orders_on_hold_are_asked_about() {
    for (heading, [own, other], topic) in [
        ("Order type", ["Standard", "Return"], "column:demand:Order type=except:Return"),
        ("Hold", ["", "Credit"], "column:demand:Hold=except:Credit"),
    ] {
        let demand = format!("item,period,quantity,{heading}\nBox,W1,10,{own}\nBox,W2,20,{other}");
        let files = shop(&[("demand", &demand)]);
        assert_eq!(asked(&files, &Mapping::default()), [topic]);
        assert_eq!(cells(&tables(&files, &[topic]), "demand", "quantity"), json!([10]));
    }
}

#[test]
fn an_indented_bill_gives_each_assembly_its_components_once() {
    let items = "item,holding_cost,purchase_price\nBox,1,\nTub,1,\nLid,1,1\nClip,1,1";
    let bom = "Level,Item,Qty\n0,Box,1\n1,Lid,2\n2,Clip,4\n1,Clip,1\n0,Tub,1\n1,Lid,1\n2,Clip,4";
    let read = tables(&shop(&[("items", items), ("bom", bom)]), &[]);
    assert_eq!(cells(&read, "bom", "parent"), json!(["Box", "Lid", "Box", "Tub"]));
    assert_eq!(cells(&read, "bom", "component"), json!(["Lid", "Clip", "Clip", "Lid"]));
    assert_eq!(cells(&read, "bom", "quantity"), json!([2, 4, 1, 1]));
}

#[test]
fn a_capacity_is_worked_out_from_its_factors() {
    let time = |changes: &[(&str, &str)]| {
        let files = shop(&[changes, &[ORDERS]].concat());
        let read = parse(&open(&files, &answers(&START).accept_suggestions()).to_json());
        cells(&read, "capacity", "time")
    };
    let shifts = "Machine,Shifts per day,Hours per shift,Days per week\nPress,2,8,5";
    assert_eq!(time(&[("capacity", shifts)]), json!([80]));
    let week = ("capacity", "resource,Hours per week\nPress,40");
    let machines = ("resources", "Machine,Number of machines,Efficiency (%)\nPress,3,80");
    assert_eq!(time(&[week, machines]), json!([96]));
    let overnight = ("downtime", "Machine,From,To\nPress,2027-03-16 08:00,2027-03-17 12:00");
    assert_eq!(time(&[week, overnight]), json!([24]));
    let paused = ("shifts", "Days,Start,End,Break (min)\nMon-Fri,06:00,14:00,30");
    let routing = ("operations", "item,resource,Run time (h)\nBox,Press,1");
    let files = shop(&[("capacity", ""), paused, routing, ORDERS]);
    assert_eq!(cells(&tables(&files, &START), "capacity", "time"), json!([37.5]));
}

#[test]
fn days_of_stock_are_not_suggested_as_pieces() {
    let files = shop(&[("items", "item,holding_cost,Safety stock (days)\nBox,1,5")]);
    assert_eq!(asked(&files, &Mapping::default()), ["unit:items:safety_stock=skip"]);
}

#[test]
fn a_time_beside_a_date_decides_the_shift() {
    let settings = "shelf_life,return_delay,load_volume,unprotected_capacity,protected_capacity\n\
                    5,2,250,100,100";
    let devices = "device,volume,order_cost,unit_price,unprotected_pack_cost,protected_pack_cost,\
                   return_rate\nClamp,1,1,1,1,2,1";
    let files = [
        ("settings", settings),
        ("periods", "period,washer_time\n2027-03-15 06:00,8\n2027-03-15 14:00,8"),
        ("devices", devices),
        ("programmes", "Programm,Kosten,Dauer\nUsual,20,1"),
        ("compatibility", "device,programme\nClamp,Usual"),
        ("demand", "device,Date,Time,Qty\nClamp,2027-03-15,3:30 pm,3"),
    ];
    let files = files.map(|(name, text)| InputFile::new(format!("{name}.csv"), text));
    assert_eq!(cells(&tables(&files, &[]), "demand", "period"), json!(["2027-03-15 14:00"]));
}
