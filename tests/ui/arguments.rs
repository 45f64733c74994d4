reenact::suite!("no/such/folder" prepare);

fn main() {
    reenact::include_script!(".").run().unwrap();
}
