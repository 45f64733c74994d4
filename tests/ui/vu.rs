fn main() {
    let bare = reenact::vu! {
        select [button title:"OK" colour:3];
    };
    let quoted = reenact::vu!(
        r#"
        println 'fine';
        total = 1;
        "#
    );
    bare.run().and(quoted.run()).unwrap();
}
