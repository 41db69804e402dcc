//! Counts pairs that are out of order, which is how crossings between two levels are counted.

/// The number of pairs whose earlier item is strictly greater. Leaves `items` sorted.
pub(crate) fn count<T: Copy + PartialOrd>(items: &mut [T]) -> u64 {
    merge_sort(items, &mut Vec::new())
}

fn merge_sort<T: Copy + PartialOrd>(items: &mut [T], left: &mut Vec<T>) -> u64 {
    if items.is_sorted() {
        return 0;
    }
    let middle = items.len() / 2;
    let mut inversions = merge_sort(&mut items[..middle], left) + merge_sort(&mut items[middle..], left);
    left.clear();
    left.extend_from_slice(&items[..middle]);
    let (mut taken, mut right) = (0, middle);
    while taken < middle {
        let slot = taken + right - middle;
        if right < items.len() && items[right] < left[taken] {
            items[slot] = items[right];
            right += 1;
            inversions += (middle - taken) as u64;
        } else {
            items[slot] = left[taken];
            taken += 1;
        }
    }
    inversions
}
