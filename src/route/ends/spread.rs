//! Spreads things along a line, in their order and as near to their wishes as their widths allow.

#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub position: f64,
    pub weight: f64,
    pub width: f64,
    /// Room on one side, for a label. It is the first to go where room is short.
    pub padding: f64,
}

/// The width and the padding between each wish and the next. The first and the last have their padding outside.
fn steps(wishes: &[Wish]) -> impl Iterator<Item = (f64, f64)> {
    let step = |(at, pair): (usize, &[Wish])| {
        ((pair[0].width + pair[1].width) / 2.0, if at == 0 { 0.0 } else { pair[0].padding })
    };
    wishes.windows(2).enumerate().map(step)
}

/// From the first to the last, if they all get their room.
pub(super) fn length(wishes: &[Wish]) -> f64 {
    steps(wishes).map(|(width, padding)| width + padding).sum()
}

/// The positions, all within `limits`.
pub(super) fn spread(wishes: &[Wish], [left, right]: [f64; 2]) -> Vec<f64> {
    /// Wishes that touch, with where the first of all would be if the others touched too.
    struct Pool {
        start: f64,
        weight: f64,
        size: usize,
    }
    let (room, widths) = ((right - left).max(0.0), steps(wishes).map(|step| step.0).sum::<f64>().max(1e-9));
    let (squeeze, padded) =
        ((room / widths).min(1.0), ((room - widths) / (length(wishes) - widths).max(1e-9)).clamp(0.0, 1.0));
    let mut offsets = vec![0.0];
    steps(wishes)
        .for_each(|(width, padding)| offsets.push(offsets[offsets.len() - 1] + squeeze * width + padded * padding));

    let mut pools: Vec<Pool> = Vec::new();
    for (wish, offset) in wishes.iter().zip(&offsets) {
        let mut pool = Pool { start: wish.position - offset, weight: wish.weight, size: 1 };
        while let Some(before) = pools.pop_if(|before| before.start > pool.start) {
            let weight = pool.weight + before.weight;
            let start = (pool.start * pool.weight + before.start * before.weight) / weight;
            pool = Pool { start, weight, size: pool.size + before.size };
        }
        pools.push(pool);
    }
    let last_start = right - offsets[offsets.len() - 1];
    let starts = pools.iter().flat_map(|pool| std::iter::repeat_n(pool.start.min(last_start).max(left), pool.size));
    starts.zip(&offsets).map(|(start, offset)| start + offset).collect()
}
