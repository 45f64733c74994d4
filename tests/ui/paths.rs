reenact::suite!("no/such/folder");
reenact::suite!("Cargo.toml");

fn main() {
    reenact::include_script!("no/such/script.mmr").run().unwrap();
    reenact::include_script!(script.mmr).run().unwrap();
}
