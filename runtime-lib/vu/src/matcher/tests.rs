use super::*;
use crate::descriptor::Unification;
use crate::{Kind, Var, int, pattern, quoted};

fn titled(kind: Kind, title: &'static str) -> Descriptor {
    Descriptor::new(kind).with('t', quoted(title))
}

fn buttons<const N: usize>(titles: [&'static str; N]) -> Value {
    titles.into_iter().map(|title| titled(Kind::Button, title).into()).collect()
}

/// `None` for a candidate that is rejected.
fn total(wanted: &Descriptor, actual: &Descriptor) -> Option<u32> {
    let score = Matcher::new(wanted, &Patterns::new(Case::Ignored)).unwrap().score(actual);
    (!score.is_rejected).then_some(score.total)
}

#[test]
fn text_scores_the_share_that_it_covers_in_order() {
    let score =
        |given: &str, actual| text_score(&Vec::from_iter(given.chars()), actual, Case::Ignored);
    let actual = "Report 2";
    assert_eq!(
        ["report 2", "report", "rt2", "report 22", "2report", ""].map(|it| score(it, actual)),
        [100, 75, 38, 0, 0, 0]
    );
    assert_eq!((score("", ""), score("a", ""), score("a", &"a".repeat(900))), (100, 0, 1));
}

#[test]
fn a_significant_trait_vetoes_and_the_others_add_up() {
    let window = |title, rank| titled(Kind::Window, title).with('o', int(rank));
    let wanted = window("Inbox", 2);
    assert_eq!(total(&wanted, &window("Inbox", 1)), Some(3500));
    assert_eq!(total(&wanted, &window("Inbox (3)", 2)), Some(56 * 35 + 2500));
    assert_eq!(total(&wanted, &window("Sent", 2)), None);
    assert_eq!(total(&Descriptor::new(Kind::Window).with('o', int(2)), &window("Inbox", 1)), None);
    assert_eq!(total(&Descriptor::new(Kind::Window), &window("Inbox", 1)), Some(0));
    let perfect = Descriptor { is_perfect: true, ..wanted };
    assert_eq!([1, 2].map(|rank| total(&perfect, &window("INBOX", rank))), [None, Some(6000)]);
}

#[test]
fn a_class_takes_its_subtypes_with_its_own_weights() {
    let popup = titled(Kind::Popup, "Size");
    let totals = [Kind::Popup, Kind::Control, Kind::ContentItem, Kind::Button]
        .map(|kind| total(&titled(kind, "Size"), &popup));
    assert_eq!(totals, [Some(3000), Some(3500), Some(3500), None]);
}

#[test]
fn a_list_scores_the_share_of_elements_that_are_paired() {
    let holding = |items| Descriptor::new(Kind::Window).with('k', items);
    let actual = holding(buttons(["Keep all", "Keep", "Drop"]));
    assert_eq!(total(&holding(buttons(["Drop"])), &actual), Some(33 * 6));
    assert_eq!(total(&holding(buttons(["Keep", "Keep all"])), &actual), Some(67 * 6));
    assert_eq!(total(&holding(buttons(["Drop", "Drop"])), &actual), None);
    assert_eq!(total(&holding(buttons([])), &actual), None);
    assert_eq!(total(&holding(buttons([])), &holding(buttons([]))), Some(600));
}

#[test]
fn an_owner_scores_by_its_own_traits_and_a_key_by_its_first_character() {
    let item = |menu, key| {
        Descriptor::new(Kind::MenuItem).with('m', titled(Kind::Menu, menu)).with('k', quoted(key))
    };
    assert_eq!(total(&item("Vi", "quit"), &item("View", "Q")), Some(50 * 12 + 1000));
    assert_eq!(total(&item("Help", ""), &item("View", "")), Some(1000));
}

#[test]
fn the_best_share_the_highest_total_and_bind_the_variables() {
    let owner = Rc::new(titled(Kind::Window, "Form").with('k', buttons(["Go"])));
    let candidates = ["Stop", "Go on", "Go", "Go up"]
        .map(|title| Rc::new(titled(Kind::Button, title).with('w', owner.clone())));
    let (patterns, titles, window) = (Patterns::new(Case::Ignored), Var::default(), Var::default());
    assert_eq!(
        Matcher::new(&titled(Kind::Control, "Go"), &patterns).unwrap().best(&candidates),
        [2]
    );

    let mut wanted = Descriptor::new(Kind::Button).with('t', pattern("go ≈"));
    wanted.unifications = vec![
        Unification { letter: 't', variable: titles.binding(), takes_all: true },
        Unification { letter: 'w', variable: window.binding(), takes_all: false },
    ];
    let matcher = Matcher::new(&wanted, &patterns).unwrap();
    assert_eq!(matcher.best(&candidates), [1, 3]);
    matcher.unify(&[&candidates[1], &candidates[3]]);
    assert_eq!(
        format!("{} {}", titles.get(), window.get()),
        "{ 'Go on','Go up' } [window t:'Form']"
    );
    assert_eq!(candidates[0].completed().to_string(), "[button t:'Stop' w:[window t:'Form']]");
}
