//! Lets tracks step aside once, where that narrows a wide page.
//!
//! A straight track ties its levels together: what is left of it on one level and what is right of
//! it on another add up. A step cuts that path, and changes no row and no crossing.

use super::blocks::{Blocks, greatest};

/// On a narrower page a straight edge is worth more.
const NARROWEST_PAGE: f64 = 1200.0;
/// What a step must take off a path through the rows.
const LEAST_GAIN: f64 = 15.0;
const ROUNDS: usize = 12;
/// Each round aims at this part of the width.
const AIM: f64 = 0.95;

/// For each block, the level on which it goes on after a step, or 0.
pub(super) fn choose(blocks: &Blocks, order: &[u32]) -> Vec<u32> {
    let mut steps = vec![0; blocks.list.len()];
    let mut width = blocks.width(order);
    let mut kept = steps.clone();
    let mut starts = vec![0];
    for block in &blocks.list[blocks.node_count..blocks.first_wall] {
        starts.push(starts[starts.len() - 1] + block.levels().count());
    }
    // The room to the right of each run, level by level.
    let mut behind = vec![0.0; starts[starts.len() - 1]];
    let cells = |block: u32| {
        let run = (block as usize).checked_sub(blocks.node_count).filter(|run| run + 1 < starts.len())?;
        Some(starts[run]..starts[run + 1])
    };
    let mut target = width;
    for _ in 0..ROUNDS {
        if width < NARROWEST_PAGE {
            break;
        }
        target = AIM * target.min(width);
        let mut fronts = vec![0.0; blocks.level_count];
        for &block in order.iter().rev() {
            if let Some(cells) = cells(block) {
                behind[cells].copy_from_slice(&fronts[blocks.list[block as usize].levels()]);
            }
            pack(blocks, block, steps[block as usize], &mut fronts);
        }
        fronts.fill(0.0);
        for &block in order {
            if let Some(cells) = cells(block).filter(|_| steps[block as usize] == 0) {
                let run = &blocks.list[block as usize];
                let cut = best_cut(&fronts[run.levels()], &behind[cells], target);
                steps[block as usize] = cut.map_or(0, |cut| run.top + cut as u32);
            }
            pack(blocks, block, steps[block as usize], &mut fronts);
        }
        if greatest(&fronts) < 0.98 * width {
            (width, kept) = (greatest(&fronts), steps.clone());
        } else if target < 0.87 * width {
            break;
        }
    }
    kept
}

fn pack(blocks: &Blocks, index: u32, step: u32, fronts: &mut [f64]) {
    let block = &blocks.list[index as usize];
    let (upper, lower) = fronts[block.levels()].split_at_mut(step.saturating_sub(block.top) as usize);
    for fronts in [upper, lower] {
        fronts.fill(greatest(fronts) + 2.0 * block.reach);
    }
}

/// The number of levels above the step that shortens the path through a run most, if that is longer
/// than `target`. `before` and `behind` hold the room on either side, by level.
fn best_cut(before: &[f64], behind: &[f64], target: f64) -> Option<usize> {
    let straight = greatest(before) + greatest(behind);
    (straight > target).then_some(())?;
    let through = |most: &mut (f64, f64), (&before, &behind): (&f64, &f64)| {
        *most = (most.0.max(before), most.1.max(behind));
        Some(most.0 + most.1)
    };
    let from_below: Vec<_> = before.iter().zip(behind).rev().scan((0.0, 0.0), through).collect();
    let from_above = before.iter().zip(behind).scan((0.0, 0.0), through);
    let cuts = (1..).zip(from_above.zip(from_below.into_iter().rev().skip(1)).map(|(above, below)| above.max(below)));
    let (cut, length) = cuts.min_by(|a, b| a.1.total_cmp(&b.1))?;
    (length < straight - LEAST_GAIN).then_some(cut)
}
