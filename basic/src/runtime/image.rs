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

/// Puts an item on the line.
pub type Placer = fn(&mut Printer, &str) -> Result<(), Fault>;

#[derive(Debug)]
pub struct Image {
    style: &'static ImageStyle,
    pieces: Vec<Piece>,
    next: usize,
    /// Where each pass through the image is one item, what places it.
    placer: Option<Placer>,
    /// The part of such a pass that has been edited.
    held: String,
    /// How a filled field meets the margin, where a pass is not one item.
    place_field: fn(&mut Printer, &str),
}

impl Image {
    pub fn footprint(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.pieces) + self.held.len()
    }

    fn put(&mut self, text: &str, printer: &mut Printer) {
        match self.placer {
            Some(_) => self.held.push_str(text),
            None => printer.fold(text),
        }
    }

    fn release(&mut self, printer: &mut Printer) -> Result<(), Fault> {
        let held = std::mem::take(&mut self.held);
        self.placer.map_or(Ok(()), |place| place(printer, &held))
    }

    /// Prints the text up to the next field, or to the end.
    fn advance(&mut self, printer: &mut Printer) {
        while let Some(&Piece::Text(c)) = self.pieces.get(self.next) {
            self.put(c.encode_utf8(&mut [0; 4]), printer);
            self.next += 1;
        }
    }

    fn print(&mut self, datum: &Datum, printer: &mut Printer) -> Result<(), Fault> {
        let is_field = |piece: &Piece| matches!(piece, Piece::Field(_));
        if !self.pieces.iter().any(is_field) {
            return Err(Cause::NoField.into());
        }
        loop {
            self.advance(printer);
            if let Some(Piece::Field(field)) = self.pieces.get(self.next) {
                let filled = (self.style.fill)(field, datum)?;
                match self.placer {
                    Some(_) => self.held.push_str(&filled),
                    None => (self.place_field)(printer, &filled),
                }
                self.next += 1;
                return Ok(());
            }
            self.release(printer)?;
            if self.style.repeats_on_new_line {
                printer.newline();
            }
            self.next = 0;
        }
    }
}

impl Printer {
    /// Prints the text before the first unused field, and drops the image.
    pub fn end_image(&mut self) -> Result<(), Fault> {
        let Some(mut image) = self.image.take() else {
            return Ok(());
        };
        image.advance(self);
        image.release(self)
    }
}

/// Puts the image in the second argument in force.
pub fn begin(call: &mut Call, style: &'static ImageStyle) -> Outcome {
    install(call, style, None)
}

/// The same, but nothing is printed until a pass through the image is complete.
pub fn begin_whole(call: &mut Call, style: &'static ImageStyle, placer: Placer) -> Outcome {
    install(call, style, Some(placer))
}

fn install(call: &mut Call, style: &'static ImageStyle, placer: Option<Placer>) -> Outcome {
    let rules = &call.state.dialect.rules;
    let image = Image {
        style,
        pieces: (style.split)(call.text(1))?,
        next: 0,
        placer,
        held: String::new(),
        place_field: rules.place_value.unwrap_or(Printer::fold),
    };
    call.state.burn(image.pieces.len());
    super::print::on_line(call, |printer| printer.image = Some(image))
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

pub fn end(call: &mut Call) -> Outcome {
    call.state
        .print(call.channel(), |printer| Ok(printer.end_image()?))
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
