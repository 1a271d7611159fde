//! The units that end the names of fields, so that a hint never changes a value's meaning.

use super::number::{number_in_text, shown, without_unit};
use crate::math::significant;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Quantity {
    Frequency,
    Power,
    Length,
    Angle,
    Time,
    Gain,
    Density,
}

/// How a value in a unit becomes one in its quantity's base unit.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Scale {
    Times(f64),
    /// Decibels above this much.
    DecibelsOver(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    symbol: &'static str,
    quantity: Quantity,
    scale: Scale,
}

impl Unit {
    /// The unit that a name such as `height_ft` ends in.
    pub fn of_field(name: &str) -> Option<Self> {
        use Quantity::{Angle, Density, Frequency, Gain, Length, Power, Time};
        use Scale::{DecibelsOver, Times};
        let name = name.to_ascii_lowercase();
        // A rate such as `a_per_km` or `speed_km_s` is not in the unit that it ends in.
        if name.contains("_per_") || name.ends_with("m_s") {
            return None;
        }
        let (symbol, quantity, scale) = match name.rsplit(['_', '-', ' ']).next()? {
            "hz" => ("Hz", Frequency, Times(1.0)),
            "khz" => ("kHz", Frequency, Times(1e3)),
            "mhz" => ("MHz", Frequency, Times(1e6)),
            "ghz" => ("GHz", Frequency, Times(1e9)),
            "mw" | "milliwatts" => ("milliwatts", Power, Times(1e-3)),
            "w" | "watt" | "watts" => ("W", Power, Times(1.0)),
            "kw" | "kilowatt" | "kilowatts" => ("kW", Power, Times(1e3)),
            "dbm" => ("dBm", Power, DecibelsOver(1e-3)),
            "dbw" => ("dBW", Power, DecibelsOver(1.0)),
            "dbk" | "dbkw" => ("dBkW", Power, DecibelsOver(1e3)),
            "cm" => ("cm", Length, Times(0.01)),
            "ft" | "feet" => ("ft", Length, Times(0.3048)),
            "m" | "metres" | "meters" => ("m", Length, Times(1.0)),
            "km" => ("km", Length, Times(1e3)),
            "mi" | "miles" => ("miles", Length, Times(1609.344)),
            "nm" | "nmi" => ("nautical miles", Length, Times(1852.0)),
            "deg" | "degrees" => ("degrees", Angle, Times(1.0)),
            "rad" | "radians" => ("radians", Angle, Times(1f64.to_degrees())),
            "s" | "sec" | "seconds" => ("s", Time, Times(1.0)),
            "min" | "minutes" => ("minutes", Time, Times(60.0)),
            "h" | "hours" => ("hours", Time, Times(3600.0)),
            "dbi" => ("dBi", Gain, DecibelsOver(1.0)),
            "dbd" => ("dBd", Gain, DecibelsOver(1.6406)),
            "m3" => ("m⁻³", Density, Times(1.0)),
            "cm3" => ("cm⁻³", Density, Times(1e6)),
            _ => return None,
        };
        Some(Self { symbol, quantity, scale })
    }

    pub fn measures_the_same_as(self, other: Self) -> bool {
        self.quantity == other.quantity
    }

    /// A value in this unit, in another of the same quantity.
    pub fn convert(self, value: f64, to: Self) -> f64 {
        let base = match self.scale {
            Scale::Times(size) => value * size,
            Scale::DecibelsOver(size) => 10f64.powf(value / 10.0) * size,
        };
        match to.scale {
            Scale::Times(size) => base / size,
            Scale::DecibelsOver(size) => 10.0 * (base / size).log10(),
        }
    }

    /// Such as "30 ft is 9.144 m".
    pub fn equation(self, value: f64, to: Self) -> String {
        let converted = self.convert(value, to);
        let converted = if converted.is_normal() { significant(converted, 7) } else { converted };
        format!("{} {} is {} {}", shown(value), self.symbol, shown(converted), to.symbol)
    }
}

/// A text such as `1.5 kW` as a number in the unit that ends `field`, if it is of that quantity.
pub fn number_in_unit(text: &str, field: &str) -> Option<f64> {
    let (number, symbol) = without_unit(text);
    let (number, (_, own)) = (number_in_text(number)?, field.rsplit_once('_')?);
    let symbol = if symbol == "°" { "deg" } else { symbol };
    if symbol.is_empty() || symbol.eq_ignore_ascii_case(own) {
        return Some(number);
    }
    // In capitals it is megawatts to a broadcaster, and milliwatts in many a log.
    let typed = Unit::of_field(symbol).filter(|_| symbol != "MW")?;
    let meant = Unit::of_field(field).filter(|meant| meant.measures_the_same_as(typed))?;
    let converted = Some(typed.convert(number, meant)).filter(|number| number.is_finite())?;
    Some(if converted.is_normal() { significant(converted, 12) } else { converted })
}

pub fn ends_in_unit(field: &str) -> bool {
    field.contains('_') && (Unit::of_field(field).is_some() || field.ends_with("_db"))
}
