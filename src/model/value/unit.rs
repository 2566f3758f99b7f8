//! What a plain quantity or capacity counts.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::model::Amount;
use crate::model::read::Object;

/// What plain quantities and capacities count. All tasks and vehicles that state one must agree, and the loads of a
/// spreadsheet are converted to it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum LoadUnit {
    G,
    Kg,
    T,
    Oz,
    Lb,
    L,
    M3,
    Ft3,
    Pallets,
}

impl LoadUnit {
    const ALL: [Self; 9] =
        [Self::G, Self::Kg, Self::T, Self::Oz, Self::Lb, Self::L, Self::M3, Self::Ft3, Self::Pallets];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::G => "g",
            Self::Kg => "kg",
            Self::T => "t",
            Self::Oz => "oz",
            Self::Lb => "lb",
            Self::L => "l",
            Self::M3 => "m3",
            Self::Ft3 => "ft3",
            Self::Pallets => "pallets",
        }
    }

    /// Reads the field `unit`, which is that of `amount`.
    pub(in crate::model) fn read_field(object: &mut Object, amount: Option<&Amount>) -> Option<Self> {
        let node = object.get("unit")?;
        if matches!(amount, Some(Amount::Named(_))) {
            return node.refuse("goes with a plain number; named dimensions say what they count");
        }
        let unit = node.choice(&Self::ALL.map(|unit| (unit.symbol(), unit)))?;
        node.context.require_style("unit", unit.symbol(), &node.pointer);
        Some(unit)
    }
}
