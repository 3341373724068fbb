//! The built-in functions of EXPRESS (15), in one table.
//!
//! The lexer, the type checker, the generator and the interpreter all read the table. So a new function takes one row
//! here, and its method on `Context` in the runtime.

/// Calls the macro `$reader` with its own arguments, followed by `builtins { … }` with the rows of the table.
///
/// A row gives the variant of [`Builtin`], the reserved word, the [`Takes`] of each parameter, what it [`Gives`],
/// and the method of the runtime that implements it.
#[macro_export]
macro_rules! with_builtins {
    ($reader:ident! { $($arguments:tt)* }) => {
        $reader! {
            $($arguments)*
            builtins {
                Abs         "abs"          (Number)             -> TypeOfArgument => abs;
                Acos        "acos"         (Number)             -> Real           => acos;
                Asin        "asin"         (Number)             -> Real           => asin;
                Atan        "atan"         (Number, Number)     -> Real           => atan;
                Blength     "blength"      (Binary)             -> Integer        => bit_length;
                Cos         "cos"          (Number)             -> Real           => cos;
                Exists      "exists"       (Generic)            -> Boolean        => exists;
                Exp         "exp"          (Number)             -> Real           => exp;
                Format      "format"       (Number, String)     -> String         => format;
                Hibound     "hibound"      (Aggregate)          -> Integer        => hi_bound;
                Hiindex     "hiindex"      (Aggregate)          -> Integer        => hi_index;
                Length      "length"       (String)             -> Integer        => length;
                Lobound     "lobound"      (Aggregate)          -> Integer        => lo_bound;
                Log         "log"          (Number)             -> Real           => log;
                Log10       "log10"        (Number)             -> Real           => log10;
                Log2        "log2"         (Number)             -> Real           => log2;
                Loindex     "loindex"      (Aggregate)          -> Integer        => lo_index;
                Nvl         "nvl"          (Generic, Generic)   -> EitherArgument => nvl;
                Odd         "odd"          (Integer)            -> Logical        => odd;
                Rolesof     "rolesof"      (Generic)            -> SetOfString    => roles_of;
                Sin         "sin"          (Number)             -> Real           => sin;
                Sizeof      "sizeof"       (Aggregate)          -> Integer        => size_of;
                Sqrt        "sqrt"         (Number)             -> Real           => sqrt;
                Tan         "tan"          (Number)             -> Real           => tan;
                Typeof      "typeof"       (Generic)            -> SetOfString    => type_of;
                Usedin      "usedin"       (Generic, String)    -> BagOfUsers     => used_in;
                Value       "value"        (String)             -> Number         => number_from;
                ValueIn     "value_in"     (Aggregate, Generic) -> Logical        => value_in;
                ValueUnique "value_unique" (Aggregate)          -> Logical        => value_unique;
            }
        }
    };
}

/// The type of a parameter of a built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Aggregate,
    Binary,
    Generic,
    Integer,
    Number,
    String,
}

/// The type of the result of a built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    /// A BAG of the entity that the second argument names, where that is a literal.
    BagOfUsers,
    Boolean,
    /// One of its two arguments.
    EitherArgument,
    Integer,
    Logical,
    Number,
    Real,
    SetOfString,
    String,
    /// An INTEGER for an INTEGER, and a REAL for a REAL.
    TypeOfArgument,
}

macro_rules! declare_builtin {
    (builtins { $($name:ident $word:literal ($($takes:ident),*) -> $gives:ident => $method:ident;)* }) => {
        /// 187 `built_in_function`
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($name,)*
        }

        impl Builtin {
            /// The function that a token names.
            pub fn of_token(kind: crate::Kind) -> Option<Self> {
                match kind {
                    $(crate::Kind::$name => Some(Self::$name),)*
                    _ => None,
                }
            }

            /// Its reserved word, in lower case.
            pub fn word(self) -> &'static str {
                match self {
                    $(Self::$name => $word,)*
                }
            }

            pub fn parameters(self) -> &'static [Takes] {
                match self {
                    $(Self::$name => &[$(Takes::$takes),*],)*
                }
            }

            pub fn result(self) -> Gives {
                match self {
                    $(Self::$name => Gives::$gives,)*
                }
            }

            /// The name of the runtime's method that implements it.
            pub fn method(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($method),)*
                }
            }
        }
    };
}

with_builtins!(declare_builtin! {});
