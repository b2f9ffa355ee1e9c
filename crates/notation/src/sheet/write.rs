//! The `csv` crate's writer quotes a cell only for the file's own separator. A spreadsheet that is
//! set to another would split the cell there, and could take the rest for a formula.

use std::fmt::{Display, Write};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Standard,
    /// Semicolons, decimal commas and a byte-order mark.
    GermanExcel,
}

impl Dialect {
    fn separator(self) -> char {
        if self == Self::Standard { ',' } else { ';' }
    }

    /// The first row of a file.
    pub fn header(self, columns: &[String]) -> String {
        let mut out = String::from(if self == Self::Standard { "" } else { "\u{feff}" });
        columns.iter().for_each(|column| self.text(&mut out, column));
        self.end_row(&mut out);
        out
    }

    pub fn number(self, out: &mut String, number: Option<impl Display>) {
        let start = out.len();
        if let Some(number) = number {
            write!(out, "{number}").ok();
        }
        if let Some(dot) = out[start..].find('.').filter(|_| self == Self::GermanExcel) {
            out.replace_range(start + dot..=start + dot, ",");
        }
        out.push(self.separator());
    }

    /// An apostrophe keeps a spreadsheet from taking text for a formula.
    pub fn text(self, out: &mut String, text: &str) {
        let is_formula =
            text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
        let guard = if is_formula { "'" } else { "" };
        if text.contains([',', ';', '"', '\r', '\n', '\t']) {
            write!(out, "\"{guard}{}\"", text.replace('"', "\"\"")).ok();
        } else {
            out.extend([guard, text]);
        }
        out.push(self.separator());
    }

    pub fn end_row(self, out: &mut String) {
        out.pop();
        out.push_str("\r\n");
    }
}
