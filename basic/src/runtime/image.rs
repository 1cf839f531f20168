//! PRINT USING: an image's text and fields, used in turn. Dialects say what a field is.

use super::decimal::Decimal;
use super::printer::Printer;
use super::{Call, Datum, Outcome};
use crate::fault::{Cause, Fault};

/// One dialect's image language.
#[derive(Debug)]
pub struct ImageStyle {
    pub split: fn(&[char]) -> Result<Vec<Piece>, Fault>,
    /// Puts a value in a field.
    pub fill: fn(&str, &Datum) -> Result<String, Fault>,
    /// Using the image again starts a new line.
    pub repeats_on_new_line: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Piece {
    Text(char),
    Field(String),
}

#[derive(Debug)]
pub struct Image {
    style: &'static ImageStyle,
    pieces: Vec<Piece>,
    next: usize,
}

impl Image {
    /// Prints the text up to the next field, or to the end.
    fn advance(&mut self, printer: &mut Printer) {
        while let Some(Piece::Text(c)) = self.pieces.get(self.next) {
            printer.fold(c.encode_utf8(&mut [0; 4]));
            self.next += 1;
        }
    }

    fn print(&mut self, datum: &Datum, printer: &mut Printer) -> Result<(), Fault> {
        if !self
            .pieces
            .iter()
            .any(|piece| matches!(piece, Piece::Field(_)))
        {
            return Err(Cause::NoField.into());
        }
        loop {
            self.advance(printer);
            if let Some(Piece::Field(field)) = self.pieces.get(self.next) {
                printer.fold(&(self.style.fill)(field, datum)?);
                self.next += 1;
                return Ok(());
            }
            if self.style.repeats_on_new_line {
                printer.newline();
            }
            self.next = 0;
        }
    }
}

/// Puts the image in the second argument in force.
pub fn begin(call: &mut Call, style: &'static ImageStyle) -> Outcome {
    let pieces = (style.split)(call.text(1))?;
    call.state.print(call.channel(), |printer| {
        printer.image = Some(Image {
            style,
            pieces,
            next: 0,
        });
        Ok(())
    })
}

/// Prints the second argument in the next field.
pub fn value(call: &mut Call) -> Outcome {
    let datum = call.datum(1);
    call.state.burn(200);
    call.state.print(call.channel(), |printer| {
        let mut image = printer.image.take().ok_or(Cause::NoField)?;
        image.print(&datum, printer)?;
        printer.image = Some(image);
        Ok(())
    })
}

/// Prints the text before the first unused field, and drops the image.
pub fn end(call: &mut Call) -> Outcome {
    super::print::on_line(call, |printer| {
        if let Some(mut image) = printer.image.take() {
            image.advance(printer);
        }
    })
}

/// A string cut or padded on the right to a width.
pub fn left_justified(text: &[char], width: usize) -> String {
    text.iter()
        .copied()
        .chain(std::iter::repeat(' '))
        .take(width)
        .collect()
}

/// A string padded on the left to a width, or cut on the left.
pub fn right_justified(text: &[char], width: usize) -> String {
    let padding = std::iter::repeat_n(' ', width.saturating_sub(text.len()));
    padding
        .chain(text[text.len().saturating_sub(width)..].iter().copied())
        .collect()
}

/// The value for a numeric field.
pub fn number(datum: &Datum) -> Result<Decimal, Fault> {
    match *datum {
        Datum::Real(value) => Ok(Decimal::new(value)),
        Datum::Int(value) => Ok(Decimal::of_integer(value)),
        _ => Err(Cause::StringInNumericField.into()),
    }
}
