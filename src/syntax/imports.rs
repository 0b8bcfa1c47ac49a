//! Parses a file with the prelude and everything that it imports.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::ast::{MAIN, Name, PRELUDE, Tree};
use super::library::{self, MODULES, Module};
use super::parse_items::{Import, parse, parse_term};
use crate::source::{Diagnostic, Source, Span, limits};

/// Parses `sources[0]`, and adds the files that it needs to `sources`.
pub fn load(sources: &mut Vec<Source>) -> Result<Tree, Vec<Diagnostic>> {
    let mut loader = Loader::with_prelude(sources)?;
    loader.load_first(MAIN)?;
    Ok(loader.tree)
}

/// Parses `sources[0]` as a term, with `file` as its one import.
pub fn load_term(sources: &mut Vec<Source>, file: Source) -> Result<Tree, Vec<Diagnostic>> {
    let mut loader = Loader::with_prelude(sources)?;
    let file = loader.add(file);
    loader.load_first(file)?;
    parse_term(&mut loader.tree, &loader.sources[MAIN as usize].text)?;
    loader.tree.files.push((MAIN, vec![(file, Span::default())]));
    Ok(loader.tree)
}

struct Loader<'a> {
    sources: &'a mut Vec<Source>,
    tree: Tree,
    /// The files by their canonical paths, so that each is read once.
    files: FxHashMap<PathBuf, u32>,
    modules: FxHashMap<&'static str, u32>,
    /// The chain of imports that is being followed.
    importers: Vec<u32>,
}

impl<'a> Loader<'a> {
    fn with_prelude(sources: &'a mut Vec<Source>) -> Result<Self, Vec<Diagnostic>> {
        let (files, modules) = Default::default();
        let mut loader =
            Loader { sources, tree: Tree::default(), files, modules, importers: Vec::new() };
        loader.add(Source::new(Path::new("prelude"), include_str!("prelude.lnd").to_owned()));
        loader.load(PRELUDE).map(|()| loader)
    }

    fn add(&mut self, source: Source) -> u32 {
        self.sources.push(source);
        self.sources.len() as u32 - 1
    }

    /// Loads the file that the user named, which need not be on the disk.
    fn load_first(&mut self, file: u32) -> Result<(), Vec<Diagnostic>> {
        let path = self.sources[file as usize].path.canonicalize();
        self.files.extend(path.map(|path| (path, file)));
        self.load(file)
    }

    fn load(&mut self, file: u32) -> Result<(), Vec<Diagnostic>> {
        let written = parse(&mut self.tree, file, &self.sources[file as usize].text)?;
        self.importers.push(file);
        let imports = written.iter().map(|import| match import {
            Import::File(path) => Ok((self.import(path)?, path.span)),
            Import::Module(name) => Ok((self.module(name)?, name.span)),
        });
        let imports = imports.collect::<Result<_, Vec<Diagnostic>>>()?;
        self.importers.pop();
        self.tree.files.push((file, imports));
        Ok(())
    }

    fn module(&mut self, name: &Name) -> Result<u32, Vec<Diagnostic>> {
        let Some(module) = Module::named(&name.text) else {
            let names: Vec<_> = MODULES.iter().map(|module| module.name).collect();
            let error = name.span.error(format!("the library has no module `{}`", name.text));
            let help = format!("it has {}; a file's path needs quotation marks", names.join(", "));
            return Err(error.help(help).suggest(&name.text, names.into_iter()).into());
        };
        if let Some(&file) = self.modules.get(module.name) {
            return Ok(file);
        }
        let path = format!("<library {}>", module.name);
        let file = self.add(Source::new(Path::new(&path), module.text.to_owned()));
        self.modules.insert(module.name, file);
        let first = self.tree.expressions.len();
        self.load(file)?;
        let expressions = first..self.tree.expressions.len();
        library::install_builtin(&mut self.tree, expressions);
        Ok(file)
    }

    fn import(&mut self, written: &Name) -> Result<u32, Vec<Diagnostic>> {
        let span = written.span;
        let folder = self.sources[span.file as usize].path.parent();
        let path = folder.unwrap_or(Path::new("")).join(&written.text);
        let unreadable = |cause| {
            let error = span.error(format!("cannot read {}: {cause}", path.display()));
            match Module::named(written.text.trim_end_matches(".lnd")) {
                Some(module) => {
                    error.help(format!("the library's module is `import {}`", module.name))
                }
                None => error,
            }
        };
        let canonical = path.canonicalize().map_err(unreadable)?;
        if let Some(&file) = self.files.get(&canonical) {
            let Some(first) = self.importers.iter().position(|&other| other == file) else {
                return Ok(file);
            };
            let cycle = self.importers[first..].iter().chain([&file]);
            let cycle: Vec<_> = cycle.map(|&it| &*self.sources[it as usize].name).collect();
            let error = span.error("the imports form a cycle");
            return Err(error.help(cycle.join(" imports ")).into());
        }
        if self.importers.len() >= limits::NESTING as usize {
            return Err(limits::too_deep(span).into());
        }
        let source = Source::read(&path, limits::SOURCE_BYTES);
        let source = source.map_err(|error| span.error(error.to_string()))?;
        let file = self.add(source);
        self.files.insert(canonical, file);
        self.load(file).map(|()| file)
    }
}
