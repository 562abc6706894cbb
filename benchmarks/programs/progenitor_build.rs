fn main() -> Result<(), Box<dyn std::error::Error>> {
    let document = serde_json::from_slice(&std::fs::read("portal.json")?)?;
    let tokens = progenitor::Generator::default().generate_tokens(&document)?;
    let out = std::path::Path::new(&std::env::var("OUT_DIR")?).join("portal.rs");
    Ok(std::fs::write(out, prettyplease::unparse(&syn::parse2(tokens)?))?)
}
