fn main() -> Result<(), b24_codegen::Error> {
    b24_codegen::Config::bundled().only(["tasks.task.*"]).write_to_out_dir("portal.rs")
}
