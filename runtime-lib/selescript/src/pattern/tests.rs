//! The expected results are those of `java.util.regex` in Java 17.

use super::Pattern;

#[test]
fn every_match_is_the_one_that_java_finds() {
    for (pattern, subject, expected) in [
        (r"\w+|\d|\s", "é1 ٣\u{a0}", "é<1>< >٣\u{a0}"),
        (r"(?U)\w+", "é1 ٣", "<é1> <٣>"),
        (r"b*", "abc", "<>a<b><>c<>"),
        (r"", "é😀", "<>é<>😀<>"),
        (r".+", "a\rb\u{2028}c", "<a>\r<b>\u{2028}<c>"),
        (r"(?s).+", "a\nb", "<a\nb>"),
        (r"\w$", "a\nb\r\n", "a\n<b>\r\n"),
        (r"(?m)^|$", "a\r\nb\n", "<>a<>\r\n<>b<>\n<>"),
        (r"(?i)é|[a-c]|K", "É B k", "É <B> <k>"),
        (r"(?iu)é", "É", "<É>"),
        (r"(?i)[^a]", "aAb", "aA<b>"),
        (r"(a(?i)b)c", "aBc aBC", "<aBc> aBC"),
        (r"\Qa.b\E+|\Q(", "a.bb axb (", "<a.bb> axb <(>"),
        (r"[a-z&&[^aeiou]]+", "hello", "<h>e<ll>o"),
        (r"[]a-]|[\w-.]", "]-.!", "<]><-><.>!"),
        (r"[[:alpha:]]", "a:z", "<a><:>z"),
        (r"[a~~b]|\<|\h", "~< ", "<~><<>< >"),
        (r"\p{Alpha}+|\p{IsGreek}|\p{InCyrillic}|\p{Sc}", "aéΩя€", "<a>é<Ω><я><€>"),
        (r"\0101\x42\u0043\x{44}\cI\uD83D\uDE00", "ABCD\t😀", "<ABCD\t😀>"),
        (r"a++a|(?>b|bc)d", "aa bcd bd", "aa bcd <bd>"),
        (r"(?<c>.)\k<c>\11|\5", "aaa1", "<aaa1>"),
        (r"(?<=a{1,3})b(?!c)", "ab abc", "a<b> abc"),
        (r"(?x) a \  b # note", "a b", "<a b>"),
        (r"\R", "\r\n\n", "<\r\n><\n>"),
        (r"\bé\b|^*x}", "é aé x}", "<é> aé <x}>"),
        (r"\Ga", "aaba", "<a><a>ba"),
        (r"\X", "e\u{301}a", "<e\u{301}><a>"),
    ] {
        let replaced = Pattern::new(pattern).and_then(|it| it.replace(subject, "<$0>"));
        assert_eq!(replaced.as_deref(), Ok(expected), "{pattern}");
    }
}

#[test]
fn what_java_refuses_is_refused() {
    let refused = r"( ) [a * a** a{ a{2,1} a{,2} \ \y \E [b-a] (?P<n>a) (?<1>a) (?<n>a)(?<n>b) \k<n> \p{Greek} \xZ [\b] (?#c)";
    for pattern in refused.split(' ').chain([&*"(".repeat(10_000)]) {
        let fault = Pattern::new(pattern).err().expect(pattern);
        assert!(fault.contains("is not a valid pattern: "), "{fault}");
    }
}

#[test]
fn a_replacement_names_groups_as_in_java() {
    let pattern = Pattern::new("(?<first>a)(x)?").unwrap();
    assert_eq!(pattern.replace("a", r"$11${first}[$2]\$1\\$01").unwrap(), r"a1a[]$1\a");
    for replacement in ["$3", "$", "$x", "${other}", "${first", "\\"] {
        assert!(pattern.replace("a", replacement).is_err(), "{replacement}");
        assert_eq!(pattern.replace("b", replacement).unwrap(), "b");
    }
}
