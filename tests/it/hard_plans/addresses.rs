//! Many orders at one address move together.

use serde_json::{Value, json};

use super::{assert_rivals, delivery, route, shuffled, somewhere, van};
use crate::support::generate::{Dice, seeds};
use crate::support::{Json, problem, solve};

const ADDRESSES: usize = 9;
const ORDERS_AT_EACH: usize = 11;

/// The orders that add up to `bulk`.
fn orders_of(bulk: &Value) -> Vec<Value> {
    let order = |number| delivery(format!("{}-{number}", bulk["id"].text()), bulk["location"].clone(), 1);
    (0..ORDERS_AT_EACH).map(order).collect()
}

#[test]
fn many_orders_at_an_address_cost_no_more_than_one_large_order() {
    for seed in seeds(3) {
        let mut dice = Dice::new(seed);
        let bulk = |number: usize| delivery(number.to_string(), somewhere(&mut dice), ORDERS_AT_EACH);
        let bulks: Vec<_> = (0..ADDRESSES).map(bulk).collect();
        let vans: Vec<_> = (0..4).map(|number| van(format!("van {number}"), 3 * ORDERS_AT_EACH)).collect();

        let in_bulk = solve(&problem(bulks.clone(), vans.clone()).set("/rules", json!({"split": false})));
        let mut routes = Vec::new();
        for (van, driven) in vans.iter().zip(in_bulk["routes"].items()) {
            let calls = driven["stops"].items().iter().filter_map(|stop| stop["task"].as_str());
            let orders: Vec<_> = calls.flat_map(|id| orders_of(&bulks[id.parse::<usize>().unwrap()])).collect();
            routes.push(route(van, &orders));
        }
        let orders = shuffled(bulks.iter().flat_map(orders_of).collect(), &mut dice);
        assert_rivals(&problem(orders, vans), &json!({"routes": routes}), 0.01, seed);
    }
}
