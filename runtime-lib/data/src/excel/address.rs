//! Where a cell is.

use std::fmt;

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    pub row: u32,
    pub column: u32,
}

impl Address {
    pub const ROWS: u32 = 1_048_576;
    pub const COLUMNS: u32 = 16_384;

    /// Reads `B7` or `$B$7`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().replace('$', "");
        let (letters, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        Some(Self { row: Self::parse_row(digits)?, column: Self::parse_column(letters)? })
    }

    pub fn parse_row(digits: &str) -> Option<u32> {
        digits.parse::<u32>().ok()?.checked_sub(1).filter(|&row| row < Self::ROWS)
    }

    pub fn parse_column(letters: &str) -> Option<u32> {
        let number = letters.bytes().try_fold(0, |number, letter| {
            let value = letter.is_ascii_alphabetic().then(|| u32::from(letter & 31))?;
            Some(number * 26 + value).filter(|&number| number <= Self::COLUMNS)
        });
        number?.checked_sub(1)
    }

    pub fn letters(column: u32) -> String {
        let columns = std::iter::successors(Some(column), |it| (it / 26).checked_sub(1));
        let letters: Vec<_> = columns.map(|it| char::from(b'A' + (it % 26) as u8)).collect();
        letters.iter().rev().collect()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", Self::letters(self.column), self.row + 1)
    }
}
