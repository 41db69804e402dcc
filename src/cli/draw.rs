//! The main command: draws each graph of each input into each target.

use std::io::IsTerminal;
use std::path::Path;
use std::time::Instant;

use super::arguments::DrawArguments;
use super::console::{self, Console};
use super::failure::Failure;
use super::input::Input;
use super::output::Batch;
use super::targets::{self, Content, Ordinal, Target};
use super::{memory, pass_on, stand_in};
use crate::diagram::Host;
use crate::{Context, Format, Graph, Layout, NodeCell, Options, dot, render};

/// A bad input does not stop the others, but then no file that they share is replaced.
pub(super) fn run(arguments: &DrawArguments) -> Result<(), Failure> {
    let started = Instant::now();
    let console = Console::new(arguments.quiet, arguments.verbose);
    let mut inputs: Vec<_> = arguments.inputs.iter().map(|path| Input::new(path)).collect();
    let mut run = Run {
        arguments,
        console,
        started,
        targets: targets::plan(arguments, console)?,
        previous: arguments.previous.as_deref().map_or(Ok(Vec::new()), |path| Input::new(path).read_report())?,
        shared_files: Batch::default(),
        graphs_drawn: 0,
    };
    if inputs.is_empty() {
        inputs.push(Input::new(Path::new("-")));
        if std::io::stdin().is_terminal() {
            console.warn("reading DOT from the terminal until Ctrl-D; see --help");
        }
    }
    if stand_in::host().is_dot()
        && run.needs_layout()
        && let Some(outcome) = pass_on::if_foreign(arguments, &inputs)
    {
        return outcome;
    }
    if arguments.uses_postscript_library() {
        console.warn("PostScript libraries (-l) are not supported; ignored");
    }
    let mut failed = None;
    for (index, input) in inputs.iter().enumerate() {
        if let Err(failure) = run.draw_input(input, inputs.len() - index) {
            failed.get_or_insert(failure.print());
        }
    }
    failed.map_or_else(|| run.shared_files.commit(), Err)
}

fn shows_bound(content: Content) -> bool {
    matches!(content, Content::Report | Content::Drawing(Format::Html))
}

struct Run<'a> {
    arguments: &'a DrawArguments,
    console: Console,
    started: Instant,
    targets: Vec<Target>,
    previous: Vec<NodeCell>,
    shared_files: Batch,
    graphs_drawn: usize,
}

impl Run<'_> {
    fn needs_layout(&self) -> bool {
        self.targets.iter().any(Target::needs_layout)
    }

    /// `inputs_left` includes this one.
    fn draw_input(&mut self, input: &Input, inputs_left: usize) -> Result<(), Failure> {
        let document = match input.read().map(|bytes| (dot::read_with(&bytes, &self.arguments.presets()), bytes))? {
            (Err(_), bytes) if stand_in::host().is_dot() && dot::is_blank(&bytes) => return Ok(()),
            (document, _) => document.map_err(|cause| input.failure(cause))?,
        };
        self.console.warn_about(&input.name(), &document.warnings);
        let mut own_files = Batch::default();
        for (index, graph) in document.graphs.iter().enumerate() {
            let graphs_left = (document.graphs.len() - index) + (inputs_left - 1);
            let layout = self.needs_layout().then(|| self.lay_out(input, graph, graphs_left)).transpose()?;
            self.graphs_drawn += 1;
            let ordinal = Ordinal { in_input: index + 1, in_run: self.graphs_drawn };
            for target in &self.targets {
                let bytes = match (target.content, &layout) {
                    (Content::Drawing(format), Some(layout)) => self.render(input, layout, format)?,
                    (Content::Drawing(format), None) => render::write_unplaced(format, graph),
                    (Content::Report, layout) => render::json::write(&layout.as_ref().map(Layout::report)),
                };
                let batch = if target.is_beside_input() { &mut own_files } else { &mut self.shared_files };
                batch.add(target.path(input, ordinal, self.console).as_deref(), bytes)?;
            }
            if let Some(layout) = &layout {
                self.console.summarise(&input.name(), layout.report());
            }
        }
        own_files.commit()
    }

    fn lay_out(&self, input: &Input, graph: &Graph, graphs_left: usize) -> Result<Layout, Failure> {
        let options = self.options(graphs_left);
        let layout = self.console.watch(&input.name(), |monitor| {
            let (host, mut image_folders) = (stand_in::host(), input.folders());
            if host != Host::DotOnServer {
                image_folders.extend_from_slice(&self.arguments.image_path);
            }
            let show_dummies = self.arguments.show_dummies;
            let skip_bound =
                !self.console.shows_summary() && !self.targets.iter().any(|target| shows_bound(target.content));
            crate::lay_out_for(
                host,
                graph,
                &options,
                &Context { monitor, previous: &self.previous, image_folders, show_dummies, skip_bound },
            )
        });
        let mut layout = layout.map_err(|cause| input.failure(cause))?;
        memory::release();
        layout.diagram.page.y_down = self.arguments.y_down;
        self.console.warn_about(&input.name(), layout.warnings());
        let (implied, all) = (layout.report().implied_edges, graph.edges.len());
        if implied > 0 && !self.arguments.quiet {
            console::say(&format!("{}: left out {implied} of {all} edges, which other paths imply", input.name()));
        }
        Ok(layout)
    }

    fn render(&self, input: &Input, layout: &Layout, format: Format) -> Result<Vec<u8>, Failure> {
        let (bytes, warnings) = layout.render_with_warnings(format).map_err(|cause| input.failure(cause))?;
        self.console.warn_about(&input.name(), &warnings);
        Ok(bytes)
    }

    /// The time limit is for the whole run, so each graph gets an equal part of what is left.
    fn options(&self, graphs_left: usize) -> Options {
        let mut options = self.arguments.layout.options();
        let parts = u32::try_from(graphs_left).unwrap_or(u32::MAX);
        options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()) / parts);
        options
    }
}
