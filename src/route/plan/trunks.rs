//! Joins the ends at a face into trunks.

use super::Plan;
use crate::diagram::{Curves, TrunkKey};
use crate::options::Bundle;
use crate::place::Scene;
use crate::route::neighbours::Neighbours;
use crate::route::segments::{SAME_X, Site, far};

impl Plan<'_> {
    /// Joins the ends that are asked to, that come from one track, or that have no room apart.
    pub(super) fn join_as_needed(&mut self, scene: &Scene, neighbours: &Neighbours, face: &[usize]) {
        if face.len() < 2 {
            return;
        }
        let segments = self.segments;
        let key = |id: usize| segments.trunk_key(scene, id);
        let from_track =
            face.iter().filter(|&&id| segments.terminals[far(id)].site == Site::Track && self.is_shared[far(id)]);
        let mut tracks: Vec<_> = from_track.filter_map(|&id| Some((key(id)?, self.groups[far(id)]))).collect();
        tracks.sort();
        // Where a trunk arrives anyway, all its like join it.
        let arriving: Vec<_> = tracks.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0].0).collect();
        let is_all = scene.settings.bundle == Bundle::All;
        self.join_where(scene, face, |key| is_all || key.is_named() || arriving.binary_search(&key).is_ok());
        if scene.diagram.curves == Curves::Straight || self.has_room(scene, neighbours, face) {
            return;
        }
        // Neighbours can join without crossing anything.
        let joined = face.iter().any(|&id| self.is_shared[id]);
        if !joined {
            face.chunk_by(|&a, &b| key(a).is_some() && key(a) == key(b)).for_each(|run| self.join(run));
        }
        if joined || !self.has_room(scene, neighbours, face) {
            self.join_all(scene, face);
        }
    }

    pub(super) fn join_all(&mut self, scene: &Scene, face: &[usize]) {
        self.join_where(scene, face, |_| true);
    }

    /// Gives each orthogonal fan one bar. A junction does not show which way it goes, so an edge joins
    /// only at the end with the larger fan.
    pub(super) fn join_fans(&mut self, scene: &Scene) {
        let terminals = &self.segments.terminals;
        let mut by_size: Vec<_> = self.segments.faces.iter().filter(|face| face.len() > 1).collect();
        by_size.sort_by_key(|face| (std::cmp::Reverse(face.len()), face[0] % 2));
        for face in by_size {
            let is_free = |id: usize| !self.is_shared[far(id)] || terminals[far(id)].site == Site::Track;
            let turns = |id: usize| {
                let (own, other) = (terminals[id].range, terminals[far(id)].range);
                own[0].max(other[0]) > own[1].min(other[1]) + SAME_X
            };
            let fan: Vec<_> = face.iter().copied().filter(|&id| is_free(id) || self.is_shared[id]).collect();
            // Of two edges, one that is straight and one that turns need no bar.
            if fan.iter().filter(|&&id| turns(id)).count() > usize::from(fan.len() < 3) {
                self.join_all(scene, &fan);
            }
        }
    }

    /// Joins the ends that have the same key, if that is `wanted`.
    fn join_where(&mut self, scene: &Scene, face: &[usize], wanted: impl Fn(TrunkKey) -> bool) {
        let keyed = |&id: &usize| Some((self.segments.trunk_key(scene, id).filter(|&key| wanted(key))?, id));
        let mut ends: Vec<_> = face.iter().filter_map(keyed).collect();
        ends.sort();
        for trunk in ends.chunk_by(|a, b| a.0 == b.0).filter(|trunk| trunk.len() > 1) {
            self.join(&trunk.iter().map(|end| end.1).collect::<Vec<_>>());
        }
    }
}
