use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

/// The `version` field of a stored format. It reads only as `N`.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(crate) struct Version<const N: u64>;

impl<const N: u64> Serialize for Version<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(N)
    }
}

impl<'de, const N: u64> Deserialize<'de> for Version<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u64::deserialize(deserializer) {
            Ok(version) if version == N => Ok(Self),
            Ok(version) => Err(D::Error::custom(format_args!(
                "the record has version {version}, and this release reads version {N}; update `b24`"
            ))),
            Err(_) => Err(D::Error::custom("the record has no version")),
        }
    }
}
