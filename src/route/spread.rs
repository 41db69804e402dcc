//! Spreads things along a line, in their order and as near to their wishes as their widths allow.

#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub position: f64,
    pub weight: f64,
    pub width: f64,
    /// Further width, which is the first to go where room is short.
    pub padding: f64,
}

/// The positions, all within `limits`.
pub(super) fn spread(wishes: &[Wish], [left, right]: [f64; 2]) -> Vec<f64> {
    /// Wishes that touch, with where the first of all would be if the others touched too.
    struct Pool {
        start: f64,
        weight: f64,
        size: usize,
    }
    let total = |of: fn(&Wish) -> f64| wishes.windows(2).map(|pair| (of(&pair[0]) + of(&pair[1])) / 2.0).sum::<f64>();
    let (room, widths) = ((right - left).max(0.0), total(|wish| wish.width).max(1e-9));
    let (squeeze, padded) =
        ((room / widths).min(1.0), ((room - widths) / total(|wish| wish.padding).max(1e-9)).clamp(0.0, 1.0));
    let half = |wish: &Wish| (squeeze * wish.width + padded * wish.padding) / 2.0;
    let mut offsets = vec![0.0];
    wishes.windows(2).for_each(|pair| offsets.push(offsets[offsets.len() - 1] + half(&pair[0]) + half(&pair[1])));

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
