//! Parts 1061 and 1099: the mappings, IP1, Table 1 and the helpers.

mod helpers;
mod ip1;
mod items;
mod omissions;
mod round_trip;
mod rows;
mod table;
mod text;
