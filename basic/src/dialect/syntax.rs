//! The points of spelling and grammar on which dialects differ.

use std::ops::RangeInclusive;

use super::definitions::ParseStatement;
use crate::runtime::arithmetic::RealOp;
use crate::syntax::ast::{Binary, Expr, ExprKind, Line, Name, Relation, Statement, Stmt};
use crate::syntax::{Parsed, Parser};

#[derive(Debug)]
pub struct Syntax {
    pub spacing: Spacing,
    pub naming: Naming,
    pub numbering: Numbering,
    pub line_numbers: RangeInclusive<u32>,
    pub longest_line: usize,
    /// Starts a remark on any statement.
    pub remark: Option<char>,
    /// So does this, where it is not part of a name or a number.
    pub other_remark: Option<char>,
    /// An indented row with no number goes on with the line above it.
    pub continuation: bool,
    /// Keywords that may be cut to three letters, or have blanks inside them.
    pub loose_keywords: &'static [&'static str],
    /// Stand between the statements of a line.
    pub separators: &'static [char],
    pub empty_statements: bool,
    pub operators: &'static [Operator],
    /// Longer symbols come before their prefixes.
    pub relations: &'static [(&'static str, Relation)],
    /// Relations are operators, and NOT is too. Otherwise only IF has a relation.
    pub logical_expressions: bool,
    /// A string constant can be an operand. Otherwise only PRINT has them.
    pub string_expressions: bool,
    pub signs: Signs,
    pub most_subscripts: usize,
    /// Square brackets may stand for the parentheses of an array.
    pub brackets: bool,
    /// Parses a numeric constant, if one is next.
    pub number: fn(&mut Parser) -> Parsed<Option<ExprKind>>,
    /// Parses a string constant that is not simply in the dialect's quotes, if one is next.
    pub other_string: fn(&mut Parser) -> Option<String>,
    /// Parses what follows a name: subscripts, arguments or nothing.
    pub after_name: fn(&mut Parser, Name) -> Parsed<Expr>,
    /// Parses a statement that has no keyword.
    pub implied: ParseStatement,
    /// Parses the clauses that may follow any statement.
    pub modifiers: Option<fn(&mut Parser, Statement) -> Parsed<Stmt>>,
    /// The words that start those clauses.
    pub modifier_words: &'static [&'static str],
    /// Finds what refuses a line, and its program, before it is parsed.
    pub screen: fn(&str) -> Parsed<()>,
    /// Turns the lines that only look like statements into PRINT USING images.
    pub find_images: fn(&mut [Line]),
    /// Applies the dialect's own rules for a whole program.
    pub audit: fn(&mut Vec<Line>),
    /// Takes a program, and any replies to its INPUTs, out of a job deck.
    pub deck: fn(&str) -> Option<Deck>,
    /// A line as LIST shows it, if that is not as it was typed.
    pub listed: Option<fn(&str) -> String>,
}

#[derive(Debug)]
pub struct Deck {
    /// The deck with every other card blank, so that lines keep their places.
    pub program: String,
    pub replies: Option<Vec<String>>,
    /// It asks only for the program to be checked.
    pub check_only: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    /// Blanks mean nothing, even inside keywords and numbers.
    Ignored,
    /// A keyword has a blank on each side.
    Required,
    /// A keyword may not run into a name.
    Delimits,
    /// A keyword may run into a name, but has no blank inside it.
    Optional,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// A letter and perhaps a digit.
    Short {
        extra_letters: &'static str,
        strings: StringNames,
    },
    /// A word, other than these, of at most so many characters.
    Words {
        reserved: &'static [&'static str],
        longest: usize,
    },
    /// A word, which may have keywords inside it or run into them.
    RunTogether,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StringNames {
    None,
    Letter,
    LetterAndDigit,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Numbering {
    /// In any order; the last line of a number wins.
    Sorted,
    Ascending,
    /// Labels, where present, ascend within each program unit.
    Optional,
}

/// Where a sign may stand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Signs {
    /// Only at the start of an expression.
    Leading,
    Anywhere,
}

#[derive(Debug, Clone, Copy)]
pub struct Operator {
    pub symbol: &'static str,
    pub meaning: Binary,
    pub rank: Rank,
    pub right_to_left: bool,
}

/// How tightly an operator binds, loosest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Lowest,
    Imp,
    Eqv,
    Xor,
    Or,
    And,
    Not,
    Relation,
    Extremum,
    Sum,
    Remainder,
    Quotient,
    Product,
    Sign,
    Power,
}

impl Operator {
    pub const fn new(symbol: &'static str, meaning: Binary, rank: Rank) -> Self {
        Self {
            symbol,
            meaning,
            rank,
            right_to_left: false,
        }
    }

    pub const fn right_to_left(self) -> Self {
        Self {
            right_to_left: true,
            ..self
        }
    }

    pub const ADD: Self = Self::new("+", Binary::Real(RealOp::Add), Rank::Sum);
    pub const SUBTRACT: Self = Self::new("-", Binary::Real(RealOp::Subtract), Rank::Sum);
    pub const MULTIPLY: Self = Self::new("*", Binary::Real(RealOp::Multiply), Rank::Product);
    pub const DIVIDE: Self = Self::new("/", Binary::Real(RealOp::Divide), Rank::Product);
    pub const POWER: Self = Self::new("^", Binary::Real(RealOp::Power), Rank::Power);
    /// Must come before [`Self::MULTIPLY`] in a table.
    pub const STARS: Self = Self {
        symbol: "**",
        ..Self::POWER
    };
    pub const JOIN: Self = Self::new("&", Binary::Join, Rank::Sum);
}

impl Syntax {
    /// What the dialects of the 1970s mostly agree on.
    pub const CLASSIC: Self = Self {
        spacing: Spacing::Ignored,
        naming: Naming::Short {
            extra_letters: "",
            strings: StringNames::None,
        },
        numbering: Numbering::Sorted,
        line_numbers: 1..=99_999,
        longest_line: usize::MAX,
        remark: None,
        other_remark: None,
        continuation: false,
        loose_keywords: &[],
        separators: &[],
        empty_statements: false,
        operators: &[
            Operator::ADD,
            Operator::SUBTRACT,
            Operator::MULTIPLY,
            Operator::DIVIDE,
            Operator::POWER,
        ],
        relations: &[
            ("<>", Relation::NotEqual),
            ("<=", Relation::LessOrEqual),
            (">=", Relation::GreaterOrEqual),
            ("=", Relation::Equal),
            ("<", Relation::Less),
            (">", Relation::Greater),
        ],
        logical_expressions: false,
        string_expressions: true,
        signs: Signs::Leading,
        most_subscripts: 2,
        brackets: false,
        number: |parser| parser.real_constant(),
        after_name: |parser, name| parser.applied(name),
        implied: |parser| parser.expected(crate::fault::Want::Statement),
        modifiers: None,
        modifier_words: &[],
        screen: |_| Ok(()),
        other_string: |_| None,
        find_images: |_| {},
        audit: |_| {},
        deck: |_| None,
        listed: None,
    };

    /// The relations with their two characters in either order.
    pub const EITHER_ORDER: &'static [(&'static str, Relation)] = &[
        ("<>", Relation::NotEqual),
        ("><", Relation::NotEqual),
        ("<=", Relation::LessOrEqual),
        ("=<", Relation::LessOrEqual),
        (">=", Relation::GreaterOrEqual),
        ("=>", Relation::GreaterOrEqual),
        ("=", Relation::Equal),
        ("<", Relation::Less),
        (">", Relation::Greater),
    ];
}
