//! `ionosphere.waves`, which every model takes beside its own options.

use std::fmt;
use std::sync::{Mutex, PoisonError};

use jiff::Timestamp;
use serde::de::{DeserializeSeed, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, de, forward_to_deserialize_any};
use utoipa::ToSchema;

use crate::earth::Position;
use crate::input::{Place, within};
use crate::ionosphere::waves::WaveTrain;
use crate::{Error, Result};

const MEMBER: &str = "waves";

/// Every wave is evaluated at every point of a ray, so their number is bounded.
pub const MOST_WAVES: usize = 16;

/// A travelling disturbance. It multiplies the density at every height by
/// 1 + amplitude × cos(phase), and moves with `time`.
#[derive(Debug, Clone, Deserialize, ToSchema)]
#[schema(as = Wave)]
#[serde(deny_unknown_fields)]
pub struct WaveRequest {
    /// As a share of the density: 0.05 is 5 %.
    #[schema(minimum = 0, maximum = 0.9)]
    amplitude: f64,
    /// From crest to crest, over the ground.
    #[schema(minimum = 10, maximum = 20000)]
    wavelength_km: f64,
    /// The time between crests at one place.
    #[schema(minimum = 1, maximum = 1440)]
    period_min: f64,
    /// The direction in which it travels, clockwise from north at `origin`.
    #[schema(minimum = -360, maximum = 360)]
    bearing_deg: f64,
    /// The place where it has that bearing: by default `tx`, or a profile's `at`. Give one to have
    /// the very same wave in requests from different places.
    origin: Option<Place>,
}

impl WaveRequest {
    fn check(&self, tx: Option<Position>) -> Result<WaveTrain> {
        if self.origin.is_some_and(|origin| origin.height_km > 0.0) {
            return Err(Error::invalid("origin.height_km", "must be 0: a wave fills all heights"));
        }
        let origin = self.origin.map(|origin| origin.position).or(tx);
        let origin = origin.ok_or_else(|| Error::invalid("origin", "is required without `tx`"))?;
        let amplitude = within("amplitude", self.amplitude, 0.0..=0.9).map_err(|mut error| {
            error.message += "; it is a share of the density, so 5 % is 0.05";
            error
        })?;
        Ok(WaveTrain {
            amplitude,
            wavelength_km: within("wavelength_km", self.wavelength_km, 10.0..=20_000.0)?,
            period_min: within("period_min", self.period_min, 1.0..=1440.0)?,
            bearing_deg: within("bearing_deg", self.bearing_deg, -360.0..=360.0)?.rem_euclid(360.0),
            origin_lat: origin.lat_deg,
            origin_lon: origin.lon_deg,
        })
    }
}

/// The waves and their instant, or `None` if there are no waves.
pub fn check(
    requests: &[WaveRequest],
    tx: Option<Position>,
    time: Option<Timestamp>,
) -> Result<Option<(Vec<WaveTrain>, Timestamp)>> {
    if requests.is_empty() {
        return Ok(None);
    }
    if requests.len() > MOST_WAVES {
        let message = format!("must have at most {MOST_WAVES} waves, not {}", requests.len());
        return Err(Error::invalid("ionosphere.waves", message));
    }
    let time = time.ok_or_else(|| {
        Error::invalid("time", "is required, since `ionosphere.waves` move with it")
    })?;
    let trains = requests.iter().enumerate().map(|(index, wave)| {
        wave.check(tx).map_err(|error| error.inside(&format!("ionosphere.waves[{index}]")))
    });
    Ok(Some((trains.collect::<Result<_>>()?, time)))
}

/// A model's own options, and the waves that were written among them.
#[derive(Debug, Clone, Default)]
pub struct WithWaves<T> {
    pub options: T,
    pub waves: Vec<WaveRequest>,
}

/// Serde's `flatten` would read from a copy, and lose the reader's leniency and its hints. So the
/// struct `T` is read in place, through a filter that takes `waves` out of its members.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for WithWaves<T> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        let mut waves = Vec::new();
        let options = T::deserialize(Filter { inner: reader, waves: &mut waves })?;
        Ok(Self { options, waves })
    }
}

/// Wraps in turn the deserializer, the struct's visitor and the members.
struct Filter<'a, T> {
    inner: T,
    waves: &'a mut Vec<WaveRequest>,
}

type Names = &'static [&'static str];

/// A struct's member names and `waves`. Serde wants them static, so each list is made once and kept.
fn and_waves(names: Names) -> Names {
    static LISTS: Mutex<Vec<Names>> = Mutex::new(Vec::new());
    let mut lists = LISTS.lock().unwrap_or_else(PoisonError::into_inner);
    let wanted = [names, &[MEMBER]].concat();
    lists.iter().copied().find(|list| **list == wanted).unwrap_or_else(|| {
        let list: Names = wanted.leak();
        lists.push(list);
        list
    })
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Filter<'_, D> {
    type Error = D::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_any(Filter { inner: visitor, waves: self.waves })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        names: Names,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        let visitor = Filter { inner: visitor, waves: self.waves };
        self.inner.deserialize_struct(name, and_waves(names), visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Filter<'_, V> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.expecting(formatter)
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<V::Value, A::Error> {
        self.inner.visit_map(Filter { inner: members, waves: self.waves })
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Filter<'_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        while let Some(name) = self.inner.next_key::<String>()? {
            if name != MEMBER {
                let name: de::value::StringDeserializer<A::Error> = name.into_deserializer();
                return seed.deserialize(name).map(Some);
            }
            *self.waves = self.inner.next_value()?;
        }
        Ok(None)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.inner.next_value_seed(seed)
    }
}
