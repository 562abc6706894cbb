//! Runs progenitor on an OpenAPI document, and fails unless every operation gets a method.

use std::error::Error;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("usage: progenitor-check DOCUMENT")?;
    let document: openapiv3::OpenAPI = serde_json::from_slice(&fs::read(&path)?)?;
    let code = progenitor_impl::Generator::default().generate_tokens(&document)?.to_string();

    let (operations, methods) = (document.operations().count(), code.matches("pub async fn").count());
    if operations == 0 || methods != operations {
        return Err(format!("{path}: {operations} operations gave {methods} methods").into());
    }
    println!("{path}: progenitor generates {methods} methods");
    Ok(())
}
