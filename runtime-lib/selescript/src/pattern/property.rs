//! The names that Java takes in `\p{...}`.

const CASED: &str = r"\p{Lowercase}\p{Uppercase}\p{Lt}";
const GRAPHIC: &str = r"[^\s\p{Cc}\p{Cn}]";

/// Each with its ASCII members, and those under `(?U)`.
const POSIX: &[(&str, &str, &str)] = &[
    ("Lower", "a-z", r"\p{Lowercase}"),
    ("Upper", "A-Z", r"\p{Uppercase}"),
    ("ASCII", r"\x{0}-\x{7F}", r"\x{0}-\x{7F}"),
    ("Alpha", "a-zA-Z", r"\p{Alphabetic}"),
    ("Digit", "0-9", r"\d"),
    ("Alnum", "a-zA-Z0-9", r"\p{Alphabetic}\d"),
    ("Punct", r"\x{21}-\x{2F}\x{3A}-\x{40}\x{5B}-\x{60}\x{7B}-\x{7E}", r"\p{P}"),
    ("Graph", r"\x{21}-\x{7E}", GRAPHIC),
    ("Print", r"\x{20}-\x{7E}", r"[^\s\p{Cc}\p{Cn}]\p{Zs}"),
    ("Blank", r"\t\x{20}", r"\t\p{Zs}"),
    ("Cntrl", r"\x{0}-\x{1F}\x{7F}", r"\p{Cc}"),
    ("XDigit", "0-9a-fA-F", r"\d\p{Hex_Digit}"),
    ("Space", r"\t-\r\x{20}", r"\s"),
];

const OF_JAVA: &[(&str, &str)] = &[
    ("all", r"\x{0}-\x{10FFFF}"),
    ("L1", r"\x{0}-\x{FF}"),
    ("LD", r"\p{L}\d"),
    ("javaLowerCase", r"\p{Lowercase}"),
    ("javaUpperCase", r"\p{Uppercase}"),
    ("javaTitleCase", r"\p{Lt}"),
    ("javaAlphabetic", r"\p{Alphabetic}"),
    ("javaIdeographic", r"\p{Ideographic}"),
    ("javaDigit", r"\d"),
    ("javaDefined", r"\P{Cn}"),
    ("javaLetter", r"\p{L}"),
    ("javaLetterOrDigit", r"\p{L}\d"),
    ("javaSpaceChar", r"\p{Z}"),
    ("javaWhitespace", r"\t-\r\x{1C}-\x{1F}[\p{Z}&&[^\x{A0}\x{2007}\x{202F}]]"),
    ("javaISOControl", r"\p{Cc}"),
    ("javaMirrored", r"\p{Bidi_Mirrored}"),
];

/// The engine knows no blocks. These are the ones that scrapers meet.
const BLOCKS: &[(&str, u32, u32)] = &[
    ("basiclatin", 0, 0x7f),
    ("latin1supplement", 0x80, 0xff),
    ("latinextendeda", 0x100, 0x17f),
    ("latinextendedb", 0x180, 0x24f),
    ("combiningdiacriticalmarks", 0x300, 0x36f),
    ("greek", 0x370, 0x3ff),
    ("cyrillic", 0x400, 0x4ff),
    ("armenian", 0x530, 0x58f),
    ("hebrew", 0x590, 0x5ff),
    ("arabic", 0x600, 0x6ff),
    ("devanagari", 0x900, 0x97f),
    ("thai", 0xe00, 0xe7f),
    ("latinextendedadditional", 0x1e00, 0x1eff),
    ("generalpunctuation", 0x2000, 0x206f),
    ("currencysymbols", 0x20a0, 0x20cf),
    ("cjksymbolsandpunctuation", 0x3000, 0x303f),
    ("hiragana", 0x3040, 0x309f),
    ("katakana", 0x30a0, 0x30ff),
    ("cjkunifiedideographs", 0x4e00, 0x9fff),
    ("hangulsyllables", 0xac00, 0xd7af),
    ("halfwidthandfullwidthforms", 0xff00, 0xffef),
    ("emoticons", 0x1f600, 0x1f64f),
];

/// What stands between the brackets of the class that `name` means.
pub(super) fn members(name: &str, is_unicode: bool, ignores_case: bool) -> Option<String> {
    let members = exactly(name, is_unicode)?;
    Some(match members.trim_start_matches(r"\p{").trim_end_matches('}') {
        "a-z" | "A-Z" if ignores_case => "a-zA-Z".to_owned(),
        "Lu" | "Ll" | "Lt" if ignores_case => r"\p{LC}".to_owned(),
        "Lowercase" | "Uppercase" if ignores_case => CASED.to_owned(),
        _ => members,
    })
}

fn exactly(name: &str, is_unicode: bool) -> Option<String> {
    if let Some((key, value)) = name.split_once('=') {
        return match &*key.to_lowercase() {
            "sc" | "script" => known(&format!("sc={value}")),
            "gc" | "general_category" => exactly(value, false),
            "blk" | "block" => block(value),
            _ => None,
        };
    }
    if let Some(name) = name.strip_prefix("In") {
        return block(name);
    }
    let (name, is_prefixed) = name.strip_prefix("Is").map_or((name, false), |name| (name, true));
    let is_unicode = is_unicode || is_prefixed;
    let is_named = |known: &str| known == name || is_unicode && known.eq_ignore_ascii_case(name);
    if let Some(&(_, ascii, unicode)) = POSIX.iter().find(|(known, ..)| is_named(known)) {
        return Some(if is_unicode { unicode } else { ascii }.to_owned());
    }
    let of_java = OF_JAVA.iter().find(|(known, _)| *known == name);
    let is_category = name.len() <= 2 && name.starts_with(|c: char| c.is_ascii_uppercase());
    of_java
        .map(|&(_, members)| members.to_owned())
        .or_else(|| known(name).filter(|_| is_prefixed || is_category))
}

/// A category, script or property, if the engine has it.
fn known(name: &str) -> Option<String> {
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || "_=".contains(c));
    let members = format!(r"\p{{{name}}}");
    (is_plain && fancy_regex::Regex::new(&members).is_ok()).then_some(members)
}

fn block(name: &str) -> Option<String> {
    let name = name.to_lowercase().replace([' ', '_', '-'], "");
    let (_, first, last) = BLOCKS.iter().find(|(known, ..)| *known == name)?;
    Some(format!(r"\x{{{first:X}}}-\x{{{last:X}}}"))
}
