fn main() -> Result<(), b24_codegen::Error> {
    b24_codegen::Config::new("portal.json").write_to_out_dir("portal.rs")
}
