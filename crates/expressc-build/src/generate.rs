//! The one way from schema files to Rust text, for `build.rs` and for the command line.

use std::path::PathBuf;

use expressc_codegen::{Names, Source, generate, is_path, module_name};
use expressc_program::Program;
use expressc_resolve::closure::Closure;
use expressc_resolve::ir::{EntityId, SchemaId};

use crate::error::Error;
use crate::generated::{Generated, Tree};
use crate::size::Size;
use crate::source;
use expressc_load::{Loaded, Request, load, with_large_stack};

/// What to generate.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub request: Request,
    pub roots: Vec<Root>,
    pub only: Option<Vec<String>>,
    pub open: bool,
    pub derives: Vec<String>,
    pub short_names: Vec<PathBuf>,
    /// Root schemas, each with the path of a function.
    pub extra_rules: Vec<(String, String)>,
    pub explain: bool,
    /// The Cargo feature without which the code explains nothing after all, if there is one.
    pub explain_feature: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Root {
    pub schema: String,
    /// Its module beside other roots, if that is not to be named after it.
    pub module: Option<String>,
}

impl Plan {
    /// Makes it a plan for the four bundled parts, as the library `iso10303` has them.
    pub fn choose_four_parts(&mut self) {
        let root = |module: &str| Root {
            schema: format!("iso10303_{module}"),
            module: Some(module.to_owned()),
        };
        self.roots = vec![root("arm"), root("mim")];
        self.open = true;
    }

    /// Loads the schemas and generates their code. Diagnostics are rendered with or without colour.
    pub fn generate(&self, has_colour: bool) -> Result<Generated, Error> {
        self.check_options()?;
        let short_names = expressc_load::read_short_names(&self.short_names)
            .map_err(|error| Error::load(&error))?;
        let options = expressc_program::Options {
            open: self.open,
            structs: true,
            short_names,
            ..expressc_program::Options::default()
        };
        with_large_stack(|| {
            let loaded = self.load(has_colour)?;
            let mut trees = Vec::new();
            for closure in self.closures(&loaded)? {
                let program = Program::new(closure, &options);
                trees.push(self.tree(&program, &options.short_names, &trees));
            }
            Ok(Generated {
                trees,
                warnings: loaded.render(has_colour),
                read: [&loaded.read[..], &self.short_names].concat(),
            })
        })
    }

    fn check_options(&self) -> Result<(), Error> {
        if self.request.files.is_empty() && self.roots.is_empty() {
            return Err(Error::usage(
                "there is nothing to compile: give a schema file or a root",
            ));
        }
        if self.only.as_ref().is_some_and(Vec::is_empty) {
            return Err(Error::usage("`only` names no entity"));
        }
        let functions = self.extra_rules.iter().map(|(_, function)| function);
        for path in self.derives.iter().chain(functions) {
            if !is_path(path) {
                return Err(Error::usage(format!(
                    "{path:?} is not a Rust path such as `serde::Serialize`"
                )));
            }
        }
        Ok(())
    }

    fn load(&self, has_colour: bool) -> Result<Loaded, Error> {
        let request = Request {
            names: self.roots.iter().map(|root| root.schema.clone()).collect(),
            ..self.request.clone()
        };
        let loaded = load(&request).map_err(|error| Error::load(&error))?;
        if loaded.has_errors() {
            return Err(Error::faults(
                loaded.render(has_colour),
                loaded.exceeds_limit(),
            ));
        }
        Ok(loaded)
    }

    fn root_ids(&self, loaded: &Loaded) -> Vec<SchemaId> {
        if self.roots.is_empty() {
            return loaded.roots();
        }
        let mut ids = Vec::new();
        for root in &self.roots {
            if let Some(id) = schema_named(loaded, &loaded.given, &root.schema)
                && !ids.contains(&id)
            {
                ids.push(id);
            }
        }
        ids
    }

    /// What to generate for each root.
    fn closures<'l>(&self, loaded: &'l Loaded) -> Result<Vec<Closure<'l>>, Error> {
        let roots = self.root_ids(loaded);
        for (root, _) in &self.extra_rules {
            if schema_named(loaded, &roots, root).is_none() {
                return Err(Error::usage(format!(
                    "the extra rules are for `{root}`, which is not a root"
                )));
            }
        }
        let mut size = Size::default();
        let mut whole = Vec::new();
        for root in roots {
            let closure = Closure::new(&loaded.library, root);
            size.add_closure(&closure)?;
            whole.push(closure);
        }
        let chosen = self.chosen_parts(whole)?;
        for closure in &chosen {
            size.add_code(closure.generated())?;
        }
        Ok(chosen)
    }

    fn chosen_parts<'l>(&self, whole: Vec<Closure<'l>>) -> Result<Vec<Closure<'l>>, Error> {
        let Some(names) = &self.only else {
            return Ok(whole);
        };
        for name in names {
            check_entity_name(&whole, name)?;
        }
        let part = |closure: &Closure<'l>| {
            let chosen: Vec<_> = names
                .iter()
                .filter_map(|name| entity_named(closure, name))
                .collect();
            closure.only(&chosen)
        };
        Ok(whole.iter().map(part).collect())
    }

    fn tree(
        &self,
        program: &Program<'_>,
        short_names: &[(String, String)],
        earlier: &[Tree],
    ) -> Tree {
        let closure = &program.closure;
        let schema = &closure.library[closure.root].name;
        let extra_rules = self
            .extra_rules
            .iter()
            .filter(|(root, _)| root.eq_ignore_ascii_case(schema))
            .map(|(_, function)| function.clone())
            .collect();
        let options = expressc_codegen::Options {
            derives: self.derives.clone(),
            extra_rules,
            source: self.explain.then(|| self.source(closure, short_names)),
        };
        let names = Names::with_fields(closure, &program.fields);
        Tree {
            schema: schema.clone(),
            module: self.module_for(schema, earlier),
            code: generate(program, &names, &options),
            reexported_modules: names.reexported_modules(),
        }
    }

    fn source(&self, closure: &Closure<'_>, short_names: &[(String, String)]) -> Source {
        Source {
            feature: self.explain_feature.clone(),
            root: closure.library[closure.root].name.to_ascii_lowercase(),
            open: self.open,
            short_names: source::own_short_names(short_names),
            files: source::files(closure.library, closure.root),
        }
    }

    fn module_for(&self, schema: &str, earlier: &[Tree]) -> String {
        let root = self
            .roots
            .iter()
            .find(|root| root.schema.eq_ignore_ascii_case(schema));
        let given = root.and_then(|root| root.module.clone());
        let mut module = given.unwrap_or_else(|| module_name(schema));
        while earlier.iter().any(|tree| tree.module == module) {
            module.push('_');
        }
        module
    }
}

fn schema_named(loaded: &Loaded, among: &[SchemaId], name: &str) -> Option<SchemaId> {
    let has_name = |&id: &SchemaId| loaded.library[id].name.eq_ignore_ascii_case(name);
    among.iter().copied().find(has_name)
}

/// It is enough that one of the roots has the entity.
fn check_entity_name(closures: &[Closure<'_>], name: &str) -> Result<(), Error> {
    if closures
        .iter()
        .any(|closure| entity_named(closure, name).is_some())
    {
        return Ok(());
    }
    let mut message = format!("`only` names `{name}`, which is no entity of the schema");
    let known = closures
        .iter()
        .flat_map(|closure| closure.entities().map(|entity| closure.keyword(entity)));
    if let Some(closest) = expressc_syntax::closest(name, known) {
        message += &format!("; did you mean `{closest}`?");
    }
    Err(Error::usage(message))
}

/// By its name in exchange files, or else by the name that its own schema declares.
fn entity_named(closure: &Closure<'_>, name: &str) -> Option<EntityId> {
    let name = name.trim();
    let has_keyword = |&entity: &EntityId| closure.keyword(entity).eq_ignore_ascii_case(name);
    let is_declared_so =
        |&entity: &EntityId| closure.library[entity].head.name.eq_ignore_ascii_case(name);
    let by_keyword = closure.entities().find(has_keyword);
    by_keyword.or_else(|| closure.entities().find(is_declared_so))
}
