fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().collect();
    let document = serde_json::from_slice(&std::fs::read(&arguments[1])?)?;
    let tokens = progenitor_impl::Generator::default().generate_tokens(&document)?;
    Ok(std::fs::write(&arguments[2], prettyplease::unparse(&syn::parse2(tokens)?))?)
}
