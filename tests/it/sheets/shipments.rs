//! Rows with a pickup and a delivery.

use rust_xlsxwriter::Workbook;
use serde_json::{Value, json};

use super::{Desk, codes, notice, spans, upload};
use crate::support::Json;

const MIXED: &str = "id,kind,pickup_lat,pickup_lon,pickup_window,delivery_lat,delivery_lon,delivery_window,service (min),date\n\
                     s,shipment,45.76,4.83,8-10,45.75,4.85,9-12,5,2099-01-15\n\
                     d,delivery,,,,45.77,4.86,13-15,2,2099-01-15\n\
                     p,pickup,45.78,4.87,,,,,,2099-01-15\n";

fn place(lat: f64, lon: f64) -> Value {
    json!({"lat": lat, "lon": lon})
}

/// A shipment's two places and its windows at each.
fn ends(task: &Value) -> Value {
    json!(["pickup", "delivery"].map(|end| json!([task[end]["location"], spans(&task[end]["windows"])])))
}

fn usual_ends() -> Value {
    json!([[place(45.76, 4.83), "15 08:00-15 10:00"], [place(45.75, 4.85), "15 09:00-15 12:00"]])
}

#[test]
fn the_ends_go_by_many_headers() {
    let desk = Desk::new();
    let ranges = "45.76;4.83;8-10;45.75;4.85;9-12";
    for (headers, cells) in [
        ("pickup_lat;pickup_lon;pickup_window;delivery_lat;delivery_lon;delivery_window", ranges),
        ("Pick-up Latitude;Pick-up Longitude;Pickup time;Drop-off Latitude;Drop-off Longitude;Drop-off time", ranges),
        ("From lat;From lng;Collection slot;To lat;To lng;Delivery slot", ranges),
        ("Breitengrad Abholung;Längengrad Abholung;Abholzeit;Breitengrad Ziel;Längengrad Ziel;Lieferzeit", ranges),
        ("Lat enlèvement;Lon enlèvement;Créneau d'enlèvement;Lat livraison;Lon livraison;Créneau de livraison", ranges),
        ("Latitud origen;Longitud origen;Hora de recogida;Latitud destino;Longitud destino;Hora de entrega", ranges),
        ("取货纬度;取货经度;取货时间;送货纬度;送货经度;送货时间", ranges),
        (
            "From;To;Earliest pickup time;Pickup by;Delivery from;Delivery to",
            "45.76, 4.83;45.75, 4.85;08:00;10:00;09:00;12:00",
        ),
        ("pickup lat;pickup lon;pickup window;lat;lon;window", ranges),
    ] {
        let answer = desk.read("tasks&date=2099-01-15", format!("id;kind;{headers}\ns;Shipment;{cells}\n"));
        assert_eq!((ends(&answer["items"][0]), &answer["extra_columns"]), (usual_ends(), &json!([])), "{headers}");
    }
}

#[test]
fn a_workbook_may_group_the_columns_of_each_end() {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "Read me first").unwrap();
    let sheet = book.add_worksheet();
    sheet.write(0, 2, "Pickup").unwrap().write(0, 5, "Delivery").unwrap();
    sheet.write_row(1, 0, ["id", "kind", "Lat", "Lon", "Window", "Lat", "Lon", "Window"]).unwrap();
    sheet.write_row(2, 0, ["s", "shipment", "45.76", "4.83", "8-10", "45.75", "4.85", "9-12"]).unwrap();
    let answer = Desk::new().read("tasks&date=2099-01-15", book.save_to_buffer().unwrap());
    assert_eq!(ends(&answer["items"][0]), usual_ends());
}

#[test]
fn depot_orders_among_shipments_use_the_end_of_their_kind() {
    let answer = Desk::new().read("tasks", MIXED);
    let [shipment, delivery, pickup] = answer["items"].items() else { panic!("{answer}") };
    assert_eq!(ends(shipment), usual_ends());
    assert_eq!([shipment["pickup"]["service"].number(), shipment["delivery"]["service"].number()], [300.0; 2]);
    let call = |task: &Value| json!([task["location"], spans(&task["windows"]), task["service"]]);
    assert_eq!(call(delivery), json!([place(45.77, 4.86), "15 13:00-15 15:00", 120.0]));
    assert_eq!(call(pickup), json!([place(45.78, 4.87), "15 00:00-15 23:59", null]));
    assert_eq!(notice(&answer, "both_ends")["column"], "service (min)");
}

#[test]
fn the_columns_of_the_ends_serve_on_a_day_without_shipments() {
    let desk = Desk::new();
    let without = |ids: &[&str]| {
        let is_kept = |line: &&str| !ids.iter().any(|id| line.starts_with(&format!("{id},")));
        desk.read("tasks", MIXED.lines().filter(is_kept).collect::<Vec<_>>().join("\n"))
    };
    let all = without(&[])["items"].clone();
    assert_eq!(without(&["s"])["items"], json!([all[1], all[2]]));
    let deliveries = without(&["s", "p"]);
    assert_eq!(deliveries["items"], json!([all[1]]));
    assert!(!codes(&deliveries).contains(&"shipment_columns"));
}

#[test]
fn each_end_has_its_own_date_and_stay() {
    let sheet = "From;To;Pickup date;Pickup time;Delivery date;Delivery time;Loading time (min);delivery_service;pickup_setup\n\
                 45.76, 4.83;45.75, 4.85;2099-01-15;22-23;2099-01-16;1-2;10;90;45\n\
                 45.76, 4.83;45.75, 4.85;2099-01-15;22-23;;1-2;;;\n";
    let answer = Desk::new().read("tasks", sheet);
    let (pickups, deliveries) = (answer["items"].each("pickup"), answer["items"].each("delivery"));
    assert_eq!([0, 1].map(|row| spans(&deliveries[row]["windows"])), ["16 01:00-16 02:00", "15 01:00-15 02:00"]);
    let stays = [&pickups[0]["service"], &pickups[0]["setup"], &deliveries[0]["service"]];
    assert_eq!(stays.map(Json::number), [600.0, 45.0, 90.0]);
    assert!(notice(&answer, "delivery_first")["message"].text().starts_with("row 3:"));
}

#[test]
fn a_sheet_that_does_not_say_shipment_is_one_of_depot_orders() {
    let desk = Desk::new();
    let sheet = "id,Pickup lat,Pickup lon,Delivery lat,Delivery lon\na,45.76,4.83,45.75,4.85\n";
    let answer = desk.read("tasks", sheet);
    assert_eq!(
        (&answer["items"][0]["kind"], &answer["items"][0]["location"]),
        (&json!("delivery"), &place(45.75, 4.85))
    );
    let mapped = desk.read(&format!("tasks&map={}", notice(&answer, "shipment_columns")["map"].text()), sheet);
    assert_eq!(ends(&mapped["items"][0]), json!([[place(45.76, 4.83), ""], [place(45.75, 4.85), ""]]));
    assert!(!codes(&mapped).contains(&"shipment_columns"));

    let labelled = desk.read("tasks", "id,Delivery lat,Delivery lon,Service type\na,45.76,4.83,Shipment\n");
    assert_eq!(labelled["items"][0]["metadata"], json!({"Service type": "Shipment"}));
}

#[test]
fn half_an_end_and_contradictions_name_their_cell() {
    let desk = Desk::new();
    let headers = "id,kind,lat,lon,window,pickup lat,pickup lon,delivery lat,delivery lon,delivery window";
    for (row, fault) in [
        ("shipment,,,,45.7,4.8,,,", r#""delivery lat": a shipment needs the place of its delivery"#),
        ("shipment,,,,45.7,4.8,,,8-9", r#""delivery lat": a shipment needs the place of its delivery"#),
        ("shipment,,,,45.7,,45.6,4.9,", r#""pickup lon": "lon" is required with "lat""#),
        ("shipment,,,,95,4.8,45.6,4.9,", r#""pickup lat": must be from -90 to 90"#),
        ("shipment,,,,NaN,4.8,45.6,4.9,", r#""pickup lat": "NaN" is not a number"#),
        ("shipment,,,8-9,45.7,4.8,45.6,4.9,", r#""window": a shipment has two ends"#),
        ("pickup,,,,45.7,4.8,,,8-9", r#""delivery window": a pickup has no delivery"#),
        ("delivery,,,,,,95,4.9,", r#""delivery lat": must be from -90 to 90"#),
        ("delivery,45.5,4.9,,,,45.6,4.9,", r#""delivery lat": differs from column "lat""#),
        ("delivery,45.5,4.9,7-9,,,,,8-9", r#""delivery window": differs from column "window""#),
    ] {
        let refusal = desk.refusal("tasks&date=2099-01-15", format!("{headers}\ns,shipment,,,,1,2,3,4,\na,{row}\n"));
        assert!(refusal.starts_with(&format!("row 3, column {fault}")) && refusal.lines().count() == 1, "{refusal}");
    }
    for (sheet, fault) in [
        ("kind,lat,lon\nshipment,45.7,4.8\n", "no column for the place of the pickup"),
        ("kind,pickup lat,pickup lon,drop lat\nshipment,45.7,4.8,45.6\n", "no column for delivery_lon"),
    ] {
        assert!(desk.refusal("tasks", sheet).contains(fault), "{sheet}");
    }
}

#[test]
fn the_lines_of_one_shipment_add_up() {
    let desk = Desk::new();
    let sheet = "id,kind,from lat,from lon,to lat,to lon,pickup service,qty\ns,shipment,1,2,3,4,60,2\ns,,1,2,,,,3\n";
    let items = desk.read("tasks", sheet)["items"].clone();
    assert_eq!((items.each("quantity"), items[0]["pickup"]["service"].number()), (json!([5]), 60.0));
    let differing = desk.refusal("tasks", sheet.replace(",,,,3", ",,,90,3"));
    assert_eq!(differing, r#"row 3, column "pickup service": differs from row 2, which is the same order"#);
    assert!(desk.refusal("tasks", sheet.replace(",,,,3", ",5,6,,3")).contains("duplicate id"));
}

#[test]
fn a_merge_changes_only_the_parts_of_an_end_that_it_has_columns_for() {
    let desk = Desk::new();
    let merge = |sheet: &str| {
        upload(&desk.server, "/v1/tasks?mode=merge&timezone=Europe/Paris&date=2099-01-15", sheet.to_owned())
    };
    merge(MIXED).expect(201);
    assert_eq!(merge(MIXED).expect(200)["unchanged"], json!(["s", "d", "p"]));

    let items = merge("id,Delivery window\ns,14-16\nd,\n").expect(200)["items"].clone();
    assert_eq!(ends(&items[0]), usual_ends().set("/1/1", "15 14:00-15 16:00"));
    assert_eq!((items[0]["delivery"]["service"].number(), &items[1]["windows"]), (300.0, &Value::Null));
    assert!(merge("id,window\ns,14-16\n").expect(422)["errors"][0]["message"].text().contains("two ends"));

    let items =
        merge("id,kind,pickup lat,pickup lon\nd,shipment,45.7,4.8\ns,delivery,,\n").expect(200)["items"].clone();
    assert_eq!(ends(&items[0]), json!([[place(45.7, 4.8), ""], [place(45.77, 4.86), ""]]));
    assert_eq!((&items[1]["location"], spans(&items[1]["windows"])), (&place(45.75, 4.85), "15 14:00-15 16:00".into()));
}
