//! Rust's values, functions and portals in a package.

use std::collections::BTreeMap;
use std::error::Error;
use std::sync::{Arc, Mutex};

use reenact::{Failure, Node, Portal};

#[test]
fn values_and_functions_cross_in_both_directions() -> Result<(), Failure> {
    let outcome = reenact::thistle!(
        r"package Basket(Wanted); begin
            for item in Wanted do costs[System.NodeName(item)] := prices[item] * amount(item);
            System.Write(missing, known, sum(costs));
            result[1] := costs; result[2] := known;
            return result
          end."
    )
    .with("Wanted", ["tea", "St. Agur"])
    .with("prices", BTreeMap::from([("tea", 0.1), ("St. Agur", 2.0)]))
    .with("missing", None::<u8>)
    .with("known", true)
    .function("amount", |item: String| item.len())
    .function("sum", |all: Vec<f64>| all.iter().sum::<f64>())
    .run()?;
    assert_eq!(outcome.output(), "116.3");
    assert_eq!(outcome.value::<(Vec<f64>, bool)>()?, (vec![0.3, 16.0], true));
    Ok(())
}

#[test]
fn a_usecase_can_be_called_alone() -> Result<(), Failure> {
    let script = || reenact::thistle! { usecase Shop.Share : scripts.thistle.shelf.Share; check 0 };
    let share = script().call("Shop.Share", (10, 4))?.value::<BTreeMap<String, f64>>()?;
    assert_eq!(share["each"], 2.5);
    let failure = script().call("Shop.Share", (10, 0)).unwrap_err();
    assert_eq!((failure.message(), failure.line()), ("division by zero", Some(9)));
    Ok(())
}

/// Accounts by name. `Open` gives a bank of its own, and `Vault` is a live subtree.
#[derive(Clone, Default)]
struct Bank {
    name: String,
    accounts: Arc<Mutex<BTreeMap<String, String>>>,
    closed: Arc<Mutex<Vec<String>>>,
}

impl Portal for Bank {
    fn methods(&self) -> Vec<&'static str> {
        vec!["Open", "Echo", "Rob"]
    }

    fn call(&mut self, method: &str, mut arguments: Vec<Node>) -> Result<Node, Box<dyn Error>> {
        match method {
            "Open" => Ok(Node::Portal(Box::new(Self {
                name: arguments[0].text()?.into(),
                ..self.clone()
            }))),
            "Echo" => Ok(arguments.remove(0)),
            _ => panic!("alarm"),
        }
    }

    fn get(&mut self, name: &str) -> Result<Option<Node>, Box<dyn Error>> {
        Ok(match name {
            "Vault" => Some(Node::Portal(Box::new(self.clone()))),
            _ => self.accounts.lock().unwrap().get(name).cloned().map(Node::from),
        })
    }

    fn set(&mut self, name: &str, value: Node) -> Result<(), Box<dyn Error>> {
        self.accounts.lock().unwrap().insert(name.to_owned(), value.text()?.to_owned());
        Ok(())
    }

    fn names(&mut self) -> Result<Vec<String>, Box<dyn Error>> {
        Ok(self.accounts.lock().unwrap().keys().cloned().collect())
    }

    fn close(&mut self) -> Result<(), Box<dyn Error>> {
        self.closed.lock().unwrap().push(self.name.clone());
        Ok(())
    }
}

#[test]
fn a_portal_in_rust_is_like_one_that_is_built_in() {
    let line = line!() + 7;
    let script = reenact::thistle! {
        interface Bank : Town.Bank;
        Bank.Vault.ada := 5; Bank.Open("branch"); t.a.b := 1;
        with Bank do begin ada := ada + 1; bo := 2 end;
        check Bank.Echo(t) = t; check System.NodeType(Bank.Vault) = "SubTree";
        for account in Bank do if System.NodeType(account) = "Attribute" then account := account * 2;
        if robbed then Bank.Rob() else Bank.cy := t
    };
    assert_eq!(script.clone().run().unwrap_err().message(), "there is no portal `Town.Bank`");
    let failures = [
        (true, "`Rob` failed: it panicked: alarm"),
        (false, "`cy` failed: expected text, and got a subtree"),
    ];
    for (robbed, message) in failures {
        let bank = Bank { name: "main".to_owned(), ..Bank::default() };
        let Bank { accounts, closed, .. } = bank.clone();
        let script = script.clone().portal("Town.Bank", move || bank.clone());
        let failure = script.with("robbed", robbed).run().unwrap_err();
        assert_eq!((failure.message(), failure.line()), (message, Some(line)));
        assert_eq!(Vec::from_iter(accounts.lock().unwrap().values()), ["12", "4"]);
        assert_eq!(*closed.lock().unwrap(), ["branch", "main"]);
    }
}
