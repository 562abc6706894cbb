use rustls::crypto::SecureRandom;

use crate::{Error, Result};

/// 128 bits from the operating system, in hexadecimal: enough to be neither guessed nor repeated.
pub(crate) fn token() -> Result<String> {
    let mut bytes = [0; 16];
    let failed = |_| Error::config("the operating system gives no random numbers");
    b24_tls::Random.fill(&mut bytes).map_err(failed)?;
    Ok(format!("{:032x}", u128::from_be_bytes(bytes)))
}
