//! A line as the original stores it: checked and packed on entry, and rebuilt by LIST.

use super::{NUMBERS, SERIES16, print};
use crate::fault::Cause;
use crate::syntax::{Parsed, Parser, Reader};

pub const CLAUSES: [&str; 3] = ["THEN", "TO", "STEP"];

enum Token<'a> {
    /// A statement's keyword, THEN, TO or STEP.
    Word(&'static str),
    Number(f64),
    /// A literal or a remark, which keeps its blanks.
    Verbatim(&'a str),
    Other(String),
}

pub struct Constant {
    pub value: f64,
    /// It is written with digits alone.
    pub is_plain: bool,
    is_too_small: bool,
}

/// A lone point is 0, and after a point an exponent may have no digits.
pub fn constant(p: &mut Parser) -> Option<Constant> {
    let numeral = p.numeral("E")?;
    if numeral.exponent.is_none() && numeral.mantissa.contains('.') && p.eat('E') {
        p.eat_joined(|c| c == '+' || c == '-');
    }
    let (value, mantissa) = (numeral.value(), numeral.mantissa);
    Some(Constant {
        value,
        is_plain: numeral.exponent.is_none() && !mantissa.contains('.'),
        is_too_small: value < NUMBERS.smallest && mantissa.contains(|c| matches!(c, '1'..='9')),
    })
}

/// The text of a remark, which a colon ends even between quotes.
pub fn remark<'a>(p: &mut Parser<'a>) -> &'a str {
    p.take(p.rest().find(':').unwrap_or(p.rest().len()))
}

fn token<'a>(p: &mut Parser<'a>) -> Parsed<Token<'a>> {
    let (at, rest) = (p.position(), p.rest());
    let keywords = p.dialect.statements.iter().map(|keyword| keyword.help.name);
    if let Some(word) = keywords.chain(CLAUSES).find(|word| p.eat_keyword(word)) {
        return Ok(Token::Word(word));
    }
    if p.quoted()?.is_some() {
        return Ok(Token::Verbatim(&rest[..rest.len() - p.rest().len()]));
    }
    if let Some(constant) = constant(p) {
        return match constant.value {
            _ if p.peek() == Some('.') => Err(Cause::BadNumber.at(at)),
            value if value > NUMBERS.largest => Err(Cause::Overflow.at(at)),
            _ if constant.is_too_small => Err(Cause::Underflow.at(at)),
            value => Ok(Token::Number(value)),
        };
    }
    Ok(Token::Other(match p.name() {
        Ok(name) => name.text,
        Err(_) => p.eat_joined(|_| true).into_iter().collect(),
    }))
}

fn tokens<'a>(p: &mut Parser<'a>) -> Parsed<Vec<Token<'a>>> {
    let mut tokens = Vec::new();
    while p.peek().is_some() {
        tokens.push(token(p)?);
        if matches!(tokens.last(), Some(Token::Word("REM"))) {
            tokens.push(Token::Verbatim(remark(p)));
        }
    }
    Ok(tokens)
}

/// The faults that keep a line, or a reply, from being entered.
pub fn screen(line: &str) -> Parsed<()> {
    tokens(&mut Reader::new(&SERIES16, 1).scanner(line)).map(drop)
}

pub fn listed(line: &str) -> String {
    let reader = Reader::new(&SERIES16, 1);
    let mut p = reader.scanner(line);
    let (Ok(number), Ok(tokens)) = (p.integer(), tokens(&mut p)) else {
        return line.to_owned();
    };
    let text: String = tokens.iter().map(spelled).collect();
    format!("{number}  {}", text.trim_start())
}

fn spelled(token: &Token) -> String {
    match token {
        Token::Word(word) => format!(" {} ", word.replace(' ', "")),
        Token::Number(value) => print::number(*value).replace(' ', ""),
        Token::Verbatim(text) => (*text).to_owned(),
        Token::Other(text) => text.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::listed;

    #[test]
    fn list_rebuilds_a_line() {
        for (typed, shown) in [
            (
                r#"0 40 IFB=>07THENPRINT"N  O";TAB( 3):GO SUB 8"#,
                r#"40  IF B=>7 THEN  PRINT "N  O";TAB(3): GOSUB 8"#,
            ),
            ("50 REM A  B: LET X = 1", "50  REM  A  B: LET X=1"),
            ("60FORI=STOESTEP-T", "60  FOR I=S TO E STEP -T"),
            ("70 DEF FN A(X1)=S IN(X1)", "70  DEF FNA(X1)=SIN(X1)"),
            (
                "80 DATA 2.50,.025,3E5,2345.678,4.E,.",
                "80  DATA 2.5,.25E-01,.3E06,2345.68,4,0",
            ),
            ("90 #(", "90  #("),
        ] {
            assert_eq!(listed(typed), shown);
        }
    }
}
