use super::{is_object, part};
use crate::json::{
    decode::{Decode, Decoded, parsed},
    encode::{Encode, Form, object},
    invalid::{Encoded, Invalid},
    reader::Reader,
};

/// The value of an address field: `text|lat;lon` on the classic API, an object on 3.0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Address {
    /// The address as people write it.
    pub text: String,
    /// Latitude and longitude.
    pub coordinates: Option<(f64, f64)>,
    /// The portal's own record of the place. Only the classic API tells it.
    pub location_id: Option<i64>,
}

impl Address {
    /// An address without coordinates.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), coordinates: None, location_id: None }
    }

    /// Adds coordinates.
    #[must_use]
    pub fn at(mut self, latitude: f64, longitude: f64) -> Self {
        self.coordinates = Some((latitude, longitude));
        self
    }

    /// Parts are taken from the end, and only if they are what they should be: the text may hold a bar of its own.
    fn parse(whole: &str) -> Self {
        let with_coordinates = |source: &str| {
            let (text, pair) = source.rsplit_once('|')?;
            match pair.split_once(';') {
                Some(("", "")) => Some(Self::new(text)),
                Some((north, east)) => {
                    Some(Self::new(text).at(north.parse().ok()?, east.parse().ok()?))
                }
                None => pair.is_empty().then(|| Self::new(text)),
            }
        };
        let with_location = whole.rsplit_once('|').and_then(|(rest, id)| {
            let location_id = if id.is_empty() { None } else { Some(id.parse().ok()?) };
            Some(Self { location_id, ..with_coordinates(rest)? })
        });
        with_location.or_else(|| with_coordinates(whole)).unwrap_or_else(|| Self::new(whole))
    }
}

impl Decode for Address {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        if !is_object(json) || json.member("address").is_none() {
            return parsed(json, "an address", |text| Some(Self::parse(text)));
        }
        let address = Self {
            text: part(json, &["address"])?.unwrap_or_default(),
            coordinates: part(json, &["latitude"])?.zip(part(json, &["longitude"])?),
            location_id: part(json, &["locationId"])?,
        };
        json.raw();
        Ok(Some(address))
    }
}

impl Encode for Address {
    fn encode(&self, form: Form) -> Encoded {
        if form.is_text() {
            return match self.coordinates {
                _ if self.text.contains('|') => {
                    Err(Invalid::new("the classic API cannot hold `|` in an address"))
                }
                Some((north, east)) => Ok(format!("{}|{north};{east}", self.text).into()),
                None => Ok(self.text.as_str().into()),
            };
        }
        let (north, east) = self.coordinates.unzip();
        let degrees = |key, degrees: Option<f64>| degrees.encode(form).map_err(|it| it.under(key));
        Ok(object([
            ("address", self.text.as_str().into()),
            ("latitude", degrees("latitude", north)?),
            ("longitude", degrees("longitude", east)?),
            ("locationId", self.location_id.filter(|_| form == Form::Stored).into()),
        ]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn optional_parts_are_split_off() {
        assert_eq!(Address::parse("Main St 1|;"), Address::new("Main St 1"));
        assert_eq!(Address::parse("Gate A|B|5"), Address::new("Gate A|B|5"));
        let full = Address::parse("Gate A|B|52.5;13.4|77");
        assert_eq!(
            full,
            Address { location_id: Some(77), ..Address::new("Gate A|B").at(52.5, 13.4) }
        );
    }
}
