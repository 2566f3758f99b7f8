//! Times as people write them.

use serde_json::json;

use super::{Desk, codes, notice, order, solve_sheets, spans};
use crate::support::{Json, task};

const ON_THE_15TH: &str = "tasks&date=2027-01-15";

#[test]
fn a_time_of_day_is_read_in_any_notation() {
    let desk = Desk::new();
    for (expected, cells) in [
        (
            "09:00",
            &["9am", "9 A.M.", "9:00 am", "0900", "900", "9", "9h", "9 Uhr", "9.00", "上午9点", "０９：００"][..],
        ),
        ("09:15", &["9h15", "9 h 15", "9.15", "9.15 Uhr", "0915h", "9点15分", "9:15 hrs"]),
        ("14:30", &["2:30pm", "2.30 p. m.", "1430", "14h30", "下午2点半", "14:30:00", "14:30 PM"]),
        ("12:00", &["noon", "12pm", "midi", "mediodía"]),
        ("00:10", &["12:10 am", "0010"]),
    ] {
        for cell in cells {
            let answer = desk.read(ON_THE_15TH, order("earliest", cell));
            assert_eq!(spans(&answer["items"][0]["windows"]), format!("15 {expected}-"), "{cell}");
        }
    }
    for cell in ["25", "9.5", "0975", "13 am", "9h75", "soon", "3600", "9:00-12:00"] {
        assert!(desk.refusal(ON_THE_15TH, order("earliest", cell)).contains("is not a time"), "{cell}");
    }
}

#[test]
fn a_date_is_read_in_any_language() {
    let desk = Desk::new();
    for cell in [
        "2027-02-16",
        "16.02.2027",
        "2/16/27",
        "20270216",
        "Tue 16th Feb 2027",
        "Dienstag, 16. Februar 2027",
        "mardi 16 févr. 2027",
        "16 de febrero de 2027",
        "2027年2月16日",
        "2027-02-16 00:00:00",
    ] {
        let answer = desk.read("tasks", order("Delivery date;from;to", &format!("{cell};9:00;12:00")));
        let window = json!([{"earliest": "2027-02-16T09:00:00+01:00", "latest": "2027-02-16T12:00:00+01:00"}]);
        assert_eq!(answer["items"][0]["windows"], window, "{cell}");
    }
}

#[test]
fn one_cell_holds_a_range_or_several() {
    let desk = Desk::new();
    for (expected, cells) in [
        ("15 09:00-15 12:00", &["9:00-12:00", "09:00 – 12:00", "9-12", "0900-1200", "9am to noon", "de 9h à 12h"][..]),
        ("15 09:00-15 12:00", &["von 9 bis 12 Uhr", "de 9:00 a 12:00", "9点至12点", "between 9 and 12", "9:00~12:00"]),
        ("15 14:00-15 16:00", &["2-4pm", "2pm - 4pm", "14.00-16.00"]),
        ("15 09:00-15 12:30", &["9-12.30"]),
        ("15 11:00-15 13:00", &["11-1pm"]),
        ("16 09:00-16 12:00", &["2027-01-16 09:00-12:00", "16.01.2027 09:00 - 16.01.2027 12:00"]),
        ("15 09:00-15 12:00, 15 14:00-15 16:00", &["9-12, 14-16", "9:00-12:00 / 14:00-16:00", "9h-12h et 14h-16h"]),
        ("-15 12:00", &["before 12:00", "bis 12 Uhr", "avant midi", "12点前"]),
        ("15 14:00-", &["after 2pm", "ab 14:00", "à partir de 14h"]),
        ("15 22:00-16 02:00", &["22:00-02:00", "10pm-2am"]),
        ("", &["any time", "-", "ganztägig"]),
    ] {
        for cell in cells {
            let answer = desk.read(ON_THE_15TH, order("Time window", cell));
            assert_eq!(spans(&answer["items"][0]["windows"]), expected, "{cell}");
        }
    }
    assert!(desk.refusal(ON_THE_15TH, order("Time window", "morning")).contains("is not a range"));
    assert!(desk.refusal(ON_THE_15TH, order("Time window", "9-5")).contains("before its start"));
    assert_eq!(notice(&desk.read(ON_THE_15TH, order("Time window", "14:00")), "exact_time")["level"], "warning");
}

#[test]
fn a_row_with_a_date_is_for_that_day() {
    let desk = Desk::new();
    for (headers, cells, expected) in [
        ("Date", "2027-01-16", "16 00:00-16 23:59"),
        ("Date;latest", "2027-01-16;12:00", "16 00:00-16 12:00"),
        ("Date;earliest", "2027-01-16;12:00", "16 12:00-16 23:59"),
        ("Due date", "2027-01-16", "-16 23:59"),
        ("Due date;Time window", "2027-01-16;9-12", "16 09:00-16 12:00"),
        ("earliest;latest", "2027-01-16;2027-01-17", "16 00:00-17 23:59"),
        ("earliest;latest", "2027-01-16 09:00;12:00", "16 09:00-16 12:00"),
        ("Order date;Date;latest", "2027-01-02;2027-01-16;2027-01-17 08:00", "-17 08:00"),
    ] {
        assert_eq!(spans(&desk.read("tasks", order(headers, cells))["items"][0]["windows"]), expected, "{headers}");
    }
    let other = desk.read(ON_THE_15TH, order("Date;from;to", "2027-01-16;9:00;12:00"));
    assert_eq!(spans(&other["items"][0]["windows"]), "16 09:00-16 12:00");
    assert_eq!(notice(&other, "other_date")["map"], "Date:");
}

#[test]
fn a_night_shift_ends_the_next_morning_also_when_the_clocks_change() {
    let desk = Desk::new();
    let fleet = "Driver;Capacity;Shift start;Shift end\nnight;9;22:00;06:00\nlate;9;8:00;0:00\n";
    let answer = desk.read("vehicles&date=2027-03-27", fleet);
    let night = &answer["items"][0]["availability"][0];
    assert_eq!([&night["earliest"], &night["latest"]], ["2027-03-27T22:00:00+01:00", "2027-03-28T06:00:00+02:00"]);
    assert_eq!(spans(&answer["items"][1]["availability"]), "27 08:00-28 00:00");
    assert!(notice(&answer, "overnight")["message"].text().starts_with("rows 2, 3"));
    let swapped = fleet.replace("22:00;06:00", "17:00;08:00");
    assert!(desk.refusal("vehicles&date=2027-03-27", swapped).contains("before its start"));

    let split = desk.read("vehicles&date=2027-01-15", "Fahrer;Kapazität;Schicht\nv;9;8-12, 14-18\n");
    assert_eq!(spans(&split["items"][0]["availability"]), "15 08:00-15 12:00, 15 14:00-15 18:00");
}

#[test]
fn lengths_are_converted_and_bare_ones_stay_seconds_and_metres() {
    let desk = Desk::new();
    for (header, cell, seconds) in [
        ("service", "5 min", 300.0),
        ("service", "1h30", 5400.0),
        ("service", "1,5 h", 5400.0),
        ("service", "90s", 90.0),
        ("Service minutes", "5", 300.0),
        ("Dauer in Minuten", "5", 300.0),
        ("Durée (hh:mm)", "0:05", 300.0),
        ("服务时间（分钟）", "5", 300.0),
    ] {
        assert_eq!(desk.read("tasks", order(header, cell))["items"][0]["service"], seconds, "{header} {cell}");
    }
    let bare = desk.read("tasks", order("Duration", "10"));
    assert_eq!(bare["items"][0]["service"], 10.0);
    assert_eq!(notice(&bare, "bare_number")["map"], "Duration:service (min)");
    let settled = desk.read("tasks&map=Duration:service (min)", order("Duration", "10"));
    assert!(settled["items"][0]["service"] == 600.0 && !codes(&settled).contains(&"bare_number"));
    assert!(!codes(&desk.read("tasks", order("Duration", "300"))).contains(&"bare_number"));

    let fleet = "id;capacity;Max distance (km);Max hours;Cost per km;Cost/h\nv;9;120;8;0,5;36 €\n";
    let van = &desk.read("vehicles", fleet)["items"][0];
    let numbers = [&van["max_distance"], &van["max_duration"], &van["cost"]["per_distance"], &van["cost"]["per_time"]];
    assert_eq!(numbers, [120_000.0, 28_800.0, 0.0005, 0.01]);
}

#[test]
fn numbers_stay_numbers_unless_the_sheet_has_days() {
    let desk = Desk::new();
    let plain = desk.read("tasks", order("earliest;latest", "1000;1400"));
    assert_eq!(plain["items"][0]["windows"], json!([{"earliest": 1000, "latest": 1400}]));
    assert_eq!(notice(&plain, "bare_time")["level"], "warning");
    assert!(desk.refusal("tasks", order("earliest;latest", "0900;1400")).contains("option date"));
}

#[test]
fn on_the_command_line_hours_without_a_date_hold_on_each_day_of_the_orders() {
    let orders = "id,x,y,date,window\na,1,0,2027-01-15,9-10\nb,2,0,2027-01-16,9-10\n";
    let window = |day: i32| json!([{"earliest": at(day, 9), "latest": at(day, 10)}]);
    let shift = |day: i32| json!({"origin": {"x": 0, "y": 0}, "earliest": at(day, 8), "latest": at(day, 17)});
    let problem = json!({
        "depot": {"location": {"x": 0, "y": 0}},
        "tasks": [task("a", "delivery", 1, 1).set("/windows", window(15)), task("b", "delivery", 2, 1).set("/windows", window(16))],
        "vehicles": [{"id": "v", "capacity": 5, "availability": [shift(15), shift(16)]}],
    });
    let drivers = "id,capacity,origin_x,origin_y,hours\nv,5,0,0,8-17\n";
    let (plan, said) = solve_sheets(orders, drivers, &["--timezone", "UTC"], problem);
    assert_eq!(json!([plan["routes"].each("availability"), plan["unassigned"]]), json!([[0, 1], []]));
    assert!(said.contains("hold on each day that has an order"), "{said}");

    fn at(day: i32, hour: i32) -> String {
        format!("2027-01-{day}T{hour:02}:00:00Z")
    }
}
