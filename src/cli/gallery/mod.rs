//! The `gallery` subcommand: draws each graph in every paradigm, and writes a page that compares them.

mod compact;
mod exhibit;
mod geometry;
mod graphviz;
mod html;
mod markdown;
mod measure;
mod paradigm;
mod plot;
mod scene;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueHint};

use super::console::{self, Console};
use super::failure::Failure;
use super::input::Input;
use super::interrupt;
use super::layout_flags::{positive, seconds};
use super::output::{self, Batch};
use crate::diagram::Direction;
use crate::{Context, Coordinates, Effort, Error, Format, Graph, Options, dot};
use exhibit::{Exhibit, Gallery, Picture};
use paradigm::{PARADIGMS, Paradigm};

/// Stands in both pages, so that a file of the same name that is not ours is never replaced.
const SIGNATURE: &str = "<!-- Written by mlvo-layout gallery -->";
const DRAWINGS: &str = "drawings";

#[derive(Args)]
pub(super) struct GalleryArguments {
    /// DOT files
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    inputs: Vec<PathBuf>,
    /// The folder for index.html, README.md and the drawings
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: PathBuf,
    /// How much work goes into each of the six paradigms [default: normal]
    #[arg(long)]
    effort: Option<Effort>,
    /// The most time for one drawing
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// How the columns of the six paradigms become coordinates
    #[arg(long, default_value = "grid")]
    coordinates: Coordinates,
    /// Seed of the random search [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = positive)]
    threads: Option<usize>,
    /// Also read images from below this folder
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    image_path: Vec<PathBuf>,
    /// Print no progress or warnings
    #[arg(short, long)]
    quiet: bool,
}

/// A bad input is named on the page and in the exit code, and does not stop the others.
pub(super) fn run(arguments: &GalleryArguments) -> Result<(), Failure> {
    let [page, readme] = ["index.html", "README.md"].map(|name| arguments.output.join(name));
    refuse_foreign(&page).and(refuse_foreign(&readme))?;
    let folder = arguments.output.join(DRAWINGS);
    std::fs::create_dir_all(&folder).map_err(|cause| Failure::Write { path: folder, cause })?;
    output::check(&page).and(output::check(&readme))?;

    let mut run = Run {
        arguments,
        console: Console::new(arguments.quiet, false),
        gallery: Gallery { graphviz: graphviz::version(), ..Gallery::default() },
        files: Batch::default(),
        slugs: HashSet::new(),
        failed: None,
    };
    for (index, path) in arguments.inputs.iter().enumerate().take_while(|_| !interrupt::requested()) {
        let input = Input::new(path);
        if !arguments.quiet {
            console::say(&format!("[{}/{}] {}", index + 1, arguments.inputs.len(), input.name()));
        }
        if let Err(failure) = run.add_file(&input) {
            run.gallery.failures.push(failure.to_string());
            run.failed.get_or_insert(failure.print());
        }
    }
    if !run.gallery.exhibits.is_empty() {
        run.files.add(Some(&arguments.output.join("plot.svg")), plot::write(&run.gallery).into_bytes())?;
        run.files.add(Some(&page), html::write(&run.gallery).into_bytes())?;
        run.files.add(Some(&readme), markdown::write(&run.gallery).into_bytes())?;
        run.files.commit()?;
        if !arguments.quiet {
            console::say(&format!("wrote {}", page.display()));
        }
    }
    run.failed.map_or(Ok(()), Err)
}

fn refuse_foreign(path: &Path) -> Result<(), Failure> {
    if path.is_file() && !std::fs::read_to_string(path).is_ok_and(|text| text.contains(SIGNATURE)) {
        let cause = std::io::Error::other("it is not part of an earlier gallery; choose another folder");
        return Err(Failure::Write { path: path.to_owned(), cause });
    }
    Ok(())
}

struct Run<'a> {
    arguments: &'a GalleryArguments,
    console: Console,
    gallery: Gallery,
    files: Batch,
    slugs: HashSet<String>,
    failed: Option<Failure>,
}

/// An SVG, or why there is none, with the time it took.
struct Attempt {
    svg: Result<String, String>,
    seconds: f64,
}

impl Run<'_> {
    fn add_file(&mut self, input: &Input) -> Result<(), Failure> {
        let source = input.read()?;
        let document = dot::read(&source).map_err(|cause| input.failure(cause))?;
        self.console.warn_about(&input.name(), &document.warnings);
        let stem = input.path.and_then(Path::file_stem).map_or("stdin".into(), |stem| stem.to_string_lossy());
        let count = document.graphs.len();
        let mut by_dot = match self.gallery.graphviz {
            Some(_) => graphviz::draw(&source, count, &input.folders()[0], self.arguments.time_limit).into_iter(),
            None => Vec::new().into_iter(),
        };
        for (index, graph) in document.graphs.iter().enumerate().take_while(|_| !interrupt::requested()) {
            let title = if count == 1 { stem.to_string() } else { format!("{stem} {}", index + 1) };
            self.add_graph(input, graph, title, by_dot.next())?;
        }
        Ok(())
    }

    fn add_graph(
        &mut self,
        input: &Input,
        graph: &Graph,
        title: String,
        mut by_dot: Option<Attempt>,
    ) -> Result<(), Failure> {
        let image_folders = [input.folders(), self.arguments.image_path.clone()].concat();
        let (diagram, warnings) = crate::diagram::build(graph, &image_folders).map_err(|cause| input.failure(cause))?;
        self.console.warn_about(&input.name(), &warnings);
        let sideways = usize::from(matches!(diagram.direction, Direction::Left | Direction::Right));
        let slug = self.slug(&title);
        let mut pictures = Vec::new();
        for paradigm in &PARADIGMS {
            let (attempt, report) = match (self.options(paradigm), by_dot.take_if(|_| paradigm.is_dot())) {
                (Some(options), _) => {
                    self.draw(graph, &options, &image_folders, &format!("{title}: {}", paradigm.name))
                }
                (None, Some(attempt)) => (attempt, None),
                (None, None) => continue,
            };
            let file = format!("{DRAWINGS}/{slug}-{}.svg", paradigm.slug);
            let picture = attempt
                .svg
                .and_then(|svg| Picture::of(&svg, file, report, attempt.seconds, sideways, paradigm.is_the_papers()));
            match &picture {
                Ok((picture, svg)) => {
                    self.files.add(Some(&self.arguments.output.join(&picture.file)), svg.clone().into())?
                }
                Err(cause) => self.console.warn(&format!("{}: {}: {cause}", input.name(), paradigm.name)),
            }
            pictures.push((paradigm, picture.map(|(picture, _)| picture)));
        }
        if pictures.iter().all(|(paradigm, picture)| paradigm.is_dot() || picture.is_err()) {
            let cause = pictures.swap_remove(0).1.err().unwrap_or_default();
            return Err(input.failure(Error::Invalid(cause)));
        }
        self.gallery.exhibits.push(Exhibit {
            title,
            slug,
            nodes: graph.nodes.len(),
            edges: graph.edges.len(),
            pictures,
        });
        Ok(())
    }

    fn options(&self, paradigm: &Paradigm) -> Option<Options> {
        let GalleryArguments { effort, time_limit, coordinates, seed, threads, .. } = *self.arguments;
        // dot draws every edge, so the others must too.
        Some(Options { time_limit, seed, threads, reduce: Some(false), ..paradigm.options(effort, coordinates)? })
    }

    fn draw(
        &self,
        graph: &Graph,
        options: &Options,
        folders: &[PathBuf],
        title: &str,
    ) -> (Attempt, Option<crate::Report>) {
        // Asking for dummies would put the default drawing on the uniform grid too.
        let show_dummies = options.coordinates == Some(Coordinates::Grid);
        let started = Instant::now();
        let drawn = self.console.watch(title, |monitor| {
            let context = Context { monitor, image_folders: folders.to_vec(), show_dummies, ..Context::default() };
            let layout = crate::lay_out_with(graph, options, &context)?;
            Ok::<_, Error>((layout.render(Format::Svg)?, layout.report))
        });
        let seconds = started.elapsed().as_secs_f64();
        match drawn {
            Ok((svg, report)) => (Attempt { svg: Ok(String::from_utf8_lossy(&svg).into()), seconds }, Some(report)),
            Err(error) => (Attempt { svg: Err(error.to_string()), seconds }, None),
        }
    }

    /// A name that is safe in a path and in a link, and is not yet taken.
    fn slug(&mut self, title: &str) -> String {
        let words: Vec<&str> =
            title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let mut base = if words.is_empty() { "graph".into() } else { words.join("-").to_ascii_lowercase() };
        base.truncate(60);
        let mut candidates = std::iter::once(base.clone()).chain((2..).map(|number| format!("{base}-{number}")));
        candidates.find(|slug| self.slugs.insert(slug.clone())).unwrap_or_default()
    }
}
