//! The tokens of EXPRESS (A.1).

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::ast::Name;
use crate::{Builtin, Span, Symbol, with_builtins};

macro_rules! kinds {
    (
        reserved { $($word:ident $spelling:literal,)* }
        other { $($other:ident $description:literal,)* }
        builtins { $($function:ident $name:literal $takes:tt -> $gives:ident => $method:ident;)* }
    ) => {
        /// What a token is. `This` is SELF.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind {
            $($word,)*
            $($function,)*
            $($other,)*
        }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$word,)* $(Kind::$function,)* $(Kind::$other,)*];
            /// The reserved words in lower case, in the order of `ALL`.
            pub(crate) const RESERVED: &[&str] = &[$($spelling,)* $($name,)*];

            /// How a message names it.
            pub fn description(self) -> String {
                match self {
                    $(Kind::$other => $description.to_owned(),)*
                    word => Kind::RESERVED[word as usize].to_ascii_uppercase(),
                }
            }
        }
    };
}

with_builtins!(kinds! {
    reserved {
        Abstract "abstract", Aggregate "aggregate", Alias "alias", And "and", Andor "andor", Array "array", As "as",
        Bag "bag", BasedOn "based_on", Begin "begin", Binary "binary", Boolean "boolean", By "by", Case "case",
        Constant "constant", ConstE "const_e", Derive "derive", Div "div", Else "else", End "end",
        EndAlias "end_alias", EndCase "end_case", EndConstant "end_constant", EndEntity "end_entity",
        EndFunction "end_function", EndIf "end_if", EndLocal "end_local", EndProcedure "end_procedure",
        EndRepeat "end_repeat", EndRule "end_rule", EndSchema "end_schema",
        EndSubtypeConstraint "end_subtype_constraint", EndType "end_type", Entity "entity", Enumeration "enumeration",
        Escape "escape", Extensible "extensible", False "false", Fixed "fixed", For "for", From "from",
        Function "function", Generic "generic", GenericEntity "generic_entity", If "if", In "in", Insert "insert",
        Integer "integer", Inverse "inverse", Like "like", List "list", Local "local", Logical "logical", Mod "mod",
        Not "not", Number "number", Of "of", Oneof "oneof", Optional "optional", Or "or", Otherwise "otherwise",
        Pi "pi", Procedure "procedure", Query "query", Real "real", Reference "reference", Remove "remove",
        Renamed "renamed", Repeat "repeat", Return "return", Rule "rule", Schema "schema", Select "select",
        This "self", Set "set", Skip "skip", String "string", Subtype "subtype",
        SubtypeConstraint "subtype_constraint", Supertype "supertype", Then "then", To "to", TotalOver "total_over",
        True "true", Type "type", Unique "unique", Unknown "unknown", Until "until", Use "use", Var "var",
        Where "where", While "while", With "with", Xor "xor",
    }
    other {
        Semicolon "`;`", Colon "`:`", Comma "`,`", Dot "`.`", Backslash "`\\`", LeftParen "`(`", RightParen "`)`",
        LeftBracket "`[`", RightBracket "`]`", LeftBrace "`{`", RightBrace "`}`", Assign "`:=`", Question "`?`",
        Bar "`|`", Combine "`||`", AllIn "`<*`", Plus "`+`", Minus "`-`", Star "`*`", Slash "`/`", Power "`**`",
        Equal "`=`", NotEqual "`<>`", Less "`<`", Greater "`>`", LessEqual "`<=`", GreaterEqual "`>=`", Same "`:=:`",
        NotSame "`:<>:`",

        Name "a name", IntegerLiteral "an integer", RealLiteral "a real number", BinaryLiteral "a binary literal",
        StringLiteral "a string", EncodedLiteral "an encoded string", Remark "a remark", Invalid "invalid text",
        EndOfFile "the end of the file",
    }
});

impl Kind {
    pub fn is_reserved(self) -> bool {
        (self as usize) < Kind::RESERVED.len()
    }

    /// 187 `built_in_function`
    pub fn is_built_in_function(self) -> bool {
        Builtin::of_token(self).is_some()
    }

    /// 283 `rel_op_extended`
    pub fn is_relational(self) -> bool {
        (Kind::Equal..=Kind::NotSame).contains(&self) || matches!(self, Kind::In | Kind::Like)
    }

    /// Whether the first edition of the language allowed this reserved word as a name.
    pub fn is_new_in_edition_2(self) -> bool {
        use Kind::{
            BasedOn, Extensible, GenericEntity, Renamed, SubtypeConstraint, TotalOver, With,
        };
        matches!(
            self,
            BasedOn | Extensible | GenericEntity | Renamed | SubtypeConstraint | TotalOver | With
        )
    }

    pub(crate) fn of_word(word: &str) -> Kind {
        const LONGEST: usize = "end_subtype_constraint".len();
        static KINDS: LazyLock<FxHashMap<&[u8], Kind>> = LazyLock::new(|| {
            let words = Kind::RESERVED.iter().map(|word| word.as_bytes());
            words.zip(Kind::ALL.iter().copied()).collect()
        });
        let mut buffer = [0; LONGEST];
        let Some(lower_case) = buffer.get_mut(..word.len()) else {
            return Kind::Name;
        };
        lower_case.copy_from_slice(word.as_bytes());
        lower_case.make_ascii_lowercase();
        KINDS.get(&*lower_case).copied().unwrap_or(Kind::Name)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    /// Of a name or a reserved word.
    pub symbol: Symbol,
    pub span: Span,
}

impl Token {
    pub fn name(self) -> Name {
        Name {
            symbol: self.symbol,
            span: self.span,
        }
    }
}
