fn main() {
    let bare = reenact::sensetalk! {
        repeat 3 times
            put 1 + * 2
        end repeat
    };
    let quoted = reenact::sensetalk!(
        r#"
        put "fine"
        set total to
        "#
    );
    bare.run().and(quoted.run()).unwrap();
}
