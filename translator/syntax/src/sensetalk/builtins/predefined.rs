//! The variables that have a value before a script stores into them.

use super::is_among;

/// What a variable holds until the script stores into it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Predefined {
    Text(&'static str),
    Number(f64),
    /// `today`, `now`, `date` and `time`, which read the clock.
    Clock,
}

pub fn predefined(name: &str) -> Option<Predefined> {
    if name.eq_ignore_ascii_case("pi") {
        return Some(Predefined::Number(std::f64::consts::PI));
    }
    if is_among(name, &["today", "now", "date", "time"]) {
        return Some(Predefined::Clock);
    }
    let named = TEXTS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    named.map(|&(_, text)| text).or_else(|| super::keys::key_text(name)).map(Predefined::Text)
}

#[rustfmt::skip]
const TEXTS: &[(&str, &str)] = &[
    ("yes", "Yes"), ("no", "No"), ("on", "On"), ("off", "Off"),
    // Characters
    ("backslash", "\\"), ("carriageReturn", "\r"), ("colon", ":"), ("comma", ","), ("cr", "\r"),
    ("creturn", "\r"), ("crlf", "\r\n"), ("formfeed", "\u{c}"), ("lf", "\n"), ("linefeed", "\n"),
    ("lineSeparator", "\u{2028}"), ("newline", "\n"), ("null", "\0"),
    ("paragraphSeparator", "\u{2029}"), ("quote", "\""), ("slash", "/"), ("space", " "),
    ("tab", "\t"),
    ("dash", "-"), ("exclamationMark", "!"), ("period", "."), ("questionMark", "?"),
    ("semicolon", ";"), ("underscore", "_"),
    // Common symbols
    ("atSign", "@"), ("blackDiamond", "◆"), ("brokenBar", "¦"), ("bullet", "•"),
    ("careOfSign", "℅"), ("cedilla", "¸"), ("checkMark", "✓"), ("copyrightSign", "©"),
    ("dagger", "†"), ("doubleDagger", "‡"), ("ellipsis", "…"), ("emDash", "—"), ("enDash", "–"),
    ("facsimileSign", "℻"), ("figureDash", "\u{2012}"), ("helmSymbol", "⎈"),
    ("hyphen", "\u{2010}"), ("invertedExclamationMark", "¡"), ("invertedQuestionMark", "¿"),
    ("leftDoubleAngleQuotationMark", "«"), ("lowerLeftPencil", "✐"), ("middleDot", "·"),
    ("nonBreakingHyphen", "\u{2011}"), ("nonBreakingSpace", "\u{a0}"), ("numeroSign", "№"),
    ("paragraphSign", "¶"), ("pilcrowSign", "¶"), ("registeredSign", "®"),
    ("rightDoubleAngleQuotationMark", "»"), ("sectionSign", "§"), ("serviceMarkSign", "℠"),
    ("telephoneSign", "℡"), ("tradeMarkSign", "™"), ("triangularBullet", "‣"),
    ("verticalBar", "|"),
    // Currencies
    ("centSign", "¢"), ("currencySign", "¤"), ("dollarSign", "$"), ("euroSign", "€"),
    ("poundSign", "£"), ("yenSign", "¥"),
    // Mathematics
    ("almostEqualSign", "≈"), ("approximatelyEqualSign", "≅"), ("cubeRootSign", "∛"),
    ("degreeSign", "°"), ("divisionSign", "÷"), ("equalSign", "="), ("fractionOneHalf", "½"),
    ("fractionOneQuarter", "¼"), ("fractionThreeQuarters", "¾"), ("greaterThanOrEqualSign", "≥"),
    ("infinitySign", "∞"), ("lessThanOrEqualSign", "≤"), ("microSign", "\u{b5}"),
    ("minusOrPlusSign", "∓"), ("minusSign", "-"), ("multiplicationSign", "×"),
    ("notEqualSign", "≠"), ("notSign", "¬"), ("percentSign", "%"), ("perMilleSign", "‰"),
    ("perTenThousandSign", "‱"), ("plusOrMinusSign", "±"), ("plusSign", "+"),
    ("squareRootSign", "√"), ("superscriptOne", "¹"), ("superscriptThree", "³"),
    ("superscriptTwo", "²"),
    // Keyboard symbols
    ("alternativeKeySymbol", "⎇"), ("appleLogo", "\u{f8ff}"), ("blankKeySymbol", "␣"),
    ("capsLockKeySymbol", "⇪"), ("clearKeySymbol", "⌧"), ("commandKeySymbol", "⌘"),
    ("contextualMenuKeySymbol", "\u{f803}"), ("controlKeySymbol", "⌃"), ("downArrowSymbol", "↓"),
    ("ejectKeySymbol", "⏏"), ("eraseLeftKeySymbol", "⌫"), ("eraseRightKeySymbol", "⌦"),
    ("escapeKeySymbol", "⎋"), ("leftArrowSymbol", "←"), ("optionKeySymbol", "⌥"),
    ("pageDownKeySymbol", "⇟"), ("pageUpKeySymbol", "⇞"), ("returnKeySymbol", "⏎"),
    ("returnLeftKeySymbol", "↩"), ("returnRightKeySymbol", "↪"), ("rightArrowSymbol", "→"),
    ("shiftKeySymbol", "⇧"), ("tabKeySymbol", "⇥"), ("tabLeftKeySymbol", "⇤"),
    ("upArrowSymbol", "↑"),
];
