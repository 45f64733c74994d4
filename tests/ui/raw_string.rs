fn main() {
    let script = reenact::roboto!(
        r#"
        click()
        press("\ENTRE\")
        "#
    );
    script.run().unwrap();
}
