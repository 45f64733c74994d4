fn main() {
    let script = reenact::roboto! {
        int total
        total = "ten"
        clik()
    };
    script.run().unwrap();
}
