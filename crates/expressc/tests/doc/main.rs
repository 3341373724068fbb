//! What `expressc doc` writes. What only a browser can tell is tested by `.ci/browser-test`.

mod command;
mod diagrams;
mod folder;
mod pages;
mod site;
