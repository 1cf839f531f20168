//! What can go wrong, named once for every dialect. A dialect only chooses codes and wording.

use std::fmt;

use crate::host::HostError;

/// What the parser was looking for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Want {
    #[error("a statement")]
    Statement,
    #[error("the end of the statement")]
    End,
    #[error("an expression")]
    Expression,
    #[error("a variable")]
    Variable,
    #[error("a simple numeric variable")]
    SimpleVariable,
    #[error("an array name")]
    Array,
    #[error("a function name, such as FNA")]
    FunctionName,
    #[error("a line number")]
    LineNumber,
    #[error("a whole number")]
    Integer,
    #[error("a quoted string")]
    Quoted,
    #[error("a comparison, such as = or <")]
    Relation,
    #[error("a comma or a semicolon")]
    Separator,
    #[error("a data item")]
    Item,
    #[error("'{0}'")]
    Symbol(char),
    #[error("{0}")]
    Word(&'static str),
}

/// The kind of a [`Fault`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    // In the text of one line.
    #[error("expected {0}")]
    Expected(Want),
    #[error("this character is not in the dialect's character set")]
    IllegalCharacter,
    #[error("the string has no closing quote")]
    UnclosedString,
    #[error("malformed number")]
    BadNumber,
    #[error("bad line number")]
    BadLineNumber,
    #[error("the line is too long")]
    LineTooLong,
    #[error("the name is too long")]
    NameTooLong,
    #[error("a reserved word cannot be a name")]
    ReservedWord,
    #[error("an array's name is a single letter")]
    BadArrayName,
    #[error("the statement is nested too deeply")]
    TooComplex,
    #[error("a sign cannot follow an operator: use parentheses")]
    MisplacedSign,
    #[error("a keyword needs a space before and after it")]
    KeywordSpacing,
    #[error("too many subscripts")]
    TooManySubscripts,

    // In the types of one statement.
    #[error("expected a number, not a string")]
    NumberExpected,
    #[error("expected a string, not a number")]
    StringExpected,
    #[error("a string and a number cannot be assigned to each other")]
    MixedAssignment,
    #[error("a string and a number cannot be compared")]
    MixedComparison,
    #[error("only a variable can be given a value")]
    NotAssignable,
    #[error("the function takes no arguments")]
    NoArguments,
    #[error("the function needs arguments in parentheses")]
    ArgumentsMissing,
    #[error("too few arguments")]
    TooFewArguments,
    #[error("too many arguments")]
    TooManyArguments,

    // In the program as a whole.
    #[error("line numbers must ascend, each used once")]
    LinesOutOfOrder,
    #[error("there is no such line")]
    UndefinedLine,
    #[error("the program must finish with END")]
    EndMissing,
    #[error("this statement comes after the end of the program")]
    AfterEnd,
    #[error("FOR without NEXT")]
    ForWithoutNext,
    #[error("NEXT without FOR")]
    NextWithoutFor,
    #[error("an enclosing FOR already uses this variable")]
    LoopVariableReused,
    #[error("FOR loops are nested too deeply")]
    LoopsTooDeep,
    #[error("a jump cannot enter a FOR loop")]
    JumpIntoLoop,
    #[error("a jump cannot enter or leave a function or subroutine")]
    JumpAcrossRoutine,
    #[error("{0} is missing")]
    Unclosed(&'static str),
    #[error("there is no open {0} for this statement")]
    Unopened(&'static str),
    #[error("one definition cannot stand inside another")]
    NestedRoutine,
    #[error("a subprogram must come after the main program's END")]
    SubprogramTooEarly,
    #[error("the array is already dimensioned")]
    DimensionedTwice,
    #[error("the array is dimensioned after its first use")]
    DimensionedLate,
    #[error("the array has not been declared")]
    UndeclaredArray,
    #[error("the array has another number of dimensions")]
    WrongRank { declared: usize, used: usize },
    #[error("the array is too large")]
    ArrayTooLarge,
    #[error("OPTION BASE must come once, before every array")]
    MisplacedOption,
    #[error("the name is already in use for something else")]
    NameInUse,
    #[error("the declaration must come before the names that it affects, and only once")]
    MisplacedDeclaration,
    #[error("undefined function")]
    UndefinedFunction,
    #[error("the function is already defined")]
    DefinedTwice,
    #[error("a subprogram of this name is already defined, so this one is ignored")]
    SubprogramRepeated,
    #[error("it is used before its definition or declaration")]
    UsedBeforeDefinition,
    #[error("a function must be defined before a CALL passes it")]
    PassedBeforeDefinition,
    #[error("a function's value can be set only inside its definition")]
    ResultOutsideFunction,
    #[error("only the function being defined can be given a value")]
    ResultOfAnother,
    #[error("there is no such subprogram")]
    UndefinedSubprogram,
    #[error("the number of arguments differs from the definition")]
    ArgumentCount,
    #[error("an argument's type differs from the definition")]
    ArgumentType,
    #[error("the subprogram takes a function here")]
    FunctionExpected,
    #[error("a function or subprogram may not call itself")]
    Recursion,
    #[error("the line is not an image")]
    NotAnImage,
    #[error("the program has too many variables")]
    ProgramTooLarge,
    #[error("this statement works only in a program line")]
    NotImmediate,

    // While it runs.
    #[error("overflow")]
    Overflow,
    #[error("underflow")]
    Underflow,
    #[error("integer overflow")]
    IntegerOverflow,
    #[error("overflow in EXP")]
    ExpOverflow,
    #[error("overflow in a trigonometric function")]
    TangentOverflow,
    #[error("division by zero")]
    DivisionByZero,
    #[error("zero to a negative power")]
    ZeroToNegativePower,
    #[error("a negative number to a fractional power")]
    FractionalPower,
    #[error("the power is undefined")]
    UndefinedPower,
    #[error("square root of a negative number")]
    NegativeRoot,
    #[error("logarithm of zero or a negative number")]
    BadLogarithm,
    #[error("illegal function call")]
    BadArgument,
    #[error("the variable has no value")]
    Unset,
    #[error("subscript out of range")]
    Subscript,
    #[error("an upper bound is below its lower bound")]
    BadBounds,
    #[error("string too long")]
    StringTooLong,
    #[error("RETURN without GOSUB")]
    ReturnWithoutGosub,
    #[error("GOSUB is nested too deeply")]
    GosubTooDeep,
    #[error("calls are nested too deeply")]
    CallsTooDeep,
    #[error("the ON value selects no line")]
    OnRange,
    #[error("out of data")]
    OutOfData,
    #[error("out of data: the program has no DATA")]
    NoData,
    #[error("the data item is of the wrong type")]
    WrongItem,
    #[error("the reply does not fit")]
    BadReply,
    #[error("the input has run out")]
    EndOfInput,
    #[error("TAB needs a column of at least 1")]
    BadTab,
    #[error("the margin is out of range")]
    BadMargin,
    #[error("the item is longer than the file's margin")]
    ItemTooLong,
    #[error("the image has no field for the value")]
    NoField,
    #[error("a string cannot fill a numeric field")]
    StringInNumericField,
    #[error("a number cannot fill a string field")]
    NumberInStringField,
    #[error("the matrices' dimensions do not agree")]
    Shape,
    #[error("the matrix does not fit its declared size")]
    BadTrim,
    #[error("the same matrix is on both sides")]
    SameMatrix,
    #[error("the matrix is singular")]
    Singular,
    #[error("RESUME without an error")]
    ResumeWithoutError,
    #[error("a called routine ended with an error")]
    ErrorReturn,
    #[error("concurrent errors cannot be handled")]
    ConcurrentErrors,
    #[error("error {0}")]
    Raised(i64),
    #[error("bad channel number")]
    BadChannel,
    #[error("no file is open on the channel")]
    NotOpen,
    #[error("the channel is already open")]
    AlreadyOpen,
    #[error("the file is not open for this operation")]
    FileMode,
    #[error("input past the end of the file")]
    EndOfFile,
    #[error("there is no such record")]
    BadRecord,
    #[error("the fields are longer than the record")]
    FieldOverflow,
    #[error("too many open files")]
    TooManyFiles,
    #[error("file not found")]
    FileNotFound,
    #[error("program not found")]
    ProgramNotFound,
    #[error("bad file name")]
    BadFileName,
    #[error("permission denied")]
    Denied,
    #[error("the operation failed")]
    HostFailure,
    #[error("the command failed")]
    CommandFailed,
    #[error("the command that ended the program failed")]
    LastCommandFailed,
    #[error("the program is run-only")]
    RunOnly,

    // Limits, which no handler can catch.
    #[error("out of memory")]
    OutOfMemory,
    #[error("out of storage")]
    OutOfStorage,
    #[error("TIME UP")]
    TimeUp,
    #[error("stopped")]
    Stopped,

    /// A condition of one dialect's own statements: its code there, and its plain wording.
    #[error("{1}")]
    Own(&'static str, &'static str),
}

impl Cause {
    /// Whether ON ERROR may take it.
    pub fn is_catchable(self) -> bool {
        use Cause::*;
        !matches!(
            self,
            OutOfMemory
                | OutOfStorage
                | TimeUp
                | Stopped
                | EndOfInput
                | RunOnly
                | LastCommandFailed
        )
    }

    /// Whether one statement shows it, whatever the rest of the program says.
    pub fn is_type_fault(self) -> bool {
        use Cause::*;
        matches!(
            self,
            Expected(_)
                | NumberExpected
                | StringExpected
                | MixedAssignment
                | MixedComparison
                | NotAssignable
                | NoArguments
                | ArgumentsMissing
                | TooFewArguments
                | TooManyArguments
        )
    }

    /// A fault of this kind, with the figures or names that make it specific.
    pub fn because(self, detail: impl fmt::Display) -> Fault {
        let mut fault = Fault::from(self);
        fault.0.detail = detail.to_string();
        fault
    }

    /// A fault of this kind at a byte of the line.
    pub fn at(self, at: usize) -> Problem {
        Fault::from(self).at(at)
    }
}

/// Something wrong with a program. Boxed, to keep the results that carry it small.
#[derive(Debug, Clone, PartialEq)]
pub struct Fault(Box<Facts>);

/// What a dialect has to go on when it words a [`Fault`].
#[derive(Debug, Clone, PartialEq)]
pub struct Facts {
    pub cause: Cause,
    pub detail: String,
    /// The keyword of the statement at fault, if the fault is in the text.
    pub statement: &'static str,
    /// The character at fault; `None` at the end of the line.
    pub found: Option<char>,
}

impl Fault {
    pub fn at(self, at: usize) -> Problem {
        Problem { at, fault: self }
    }
}

impl std::ops::Deref for Fault {
    type Target = Facts;

    fn deref(&self) -> &Facts {
        &self.0
    }
}

impl std::ops::DerefMut for Fault {
    fn deref_mut(&mut self) -> &mut Facts {
        &mut self.0
    }
}

impl From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self(Box::new(Facts {
            cause,
            detail: String::new(),
            statement: "",
            found: None,
        }))
    }
}

impl From<HostError> for Fault {
    fn from(error: HostError) -> Self {
        match error {
            HostError::NotFound => Cause::FileNotFound.into(),
            HostError::BadName(why) => Cause::BadFileName.because(why),
            HostError::Denied(why) => Cause::Denied.because(why),
            HostError::OverQuota(why) => Cause::OutOfStorage.because(why),
            HostError::Failed(why) => Cause::HostFailure.because(why),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.detail.as_str() {
            "" => write!(f, "{}", self.cause),
            detail => write!(f, "{}: {detail}", self.cause),
        }
    }
}

/// A fault and the byte of its line where it starts.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    pub at: usize,
    pub fault: Fault,
}
