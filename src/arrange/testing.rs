//! Takes DOT, and gives a test the grid of its first component.

use super::{Draft, Grid};
use crate::diagram::{self, Host};
use crate::level::{self, Context};
use crate::monitor::{Monitor, Watch};
use crate::options::Options;

pub(super) fn with_grid(source: &str, options: &Options, test: impl FnOnce(&Context, &Grid)) {
    let document = crate::dot::read(source).unwrap();
    let diagram = &diagram::build_for(Host::Library, &document.graphs[0], &[]).unwrap().0;
    let (settings, watch) = (&options.resolved(), Watch::start(Monitor::default(), None));
    let context = &Context { diagram, settings, previous: &[], share: 1.0, watch };
    let graph = level::assign(context, &level::split(diagram)[0]).unwrap();
    test(context, &Grid::new(context, Draft::new(context, graph)).unwrap());
}
