//! Cycles and potentials in the graph of jumps.

/// The strongly connected components of `nodes`, each with the longest chain of components below it.
pub fn components(
    size: usize,
    nodes: &[usize],
    arrows: &[(usize, usize)],
) -> Vec<(i64, Vec<usize>)> {
    let mut successors = vec![Vec::new(); size];
    for &(from, to) in arrows {
        successors[from].push(to);
    }
    let mut reaches = vec![Vec::new(); size];
    for &start in nodes {
        let (mut seen, mut pending) = (vec![false; size], vec![start]);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                pending.extend(&successors[node]);
            }
        }
        reaches[start] = seen;
    }
    // A component reaches more nodes than any below it.
    let mut order = nodes.to_vec();
    order.sort_by_cached_key(|&node| reaches[node].iter().filter(|&&it| it).count());
    let (mut heights, mut found) = (vec![None; size], Vec::new());
    for node in order {
        if heights[node].is_some() {
            continue;
        }
        let is_member = |&other: &usize| reaches[node][other] && reaches[other][node];
        let members: Vec<usize> = nodes.iter().copied().filter(is_member).collect();
        let below = members.iter().flat_map(|&it| &successors[it]);
        let height = below.filter_map(|&it| heights[it]).max().map_or(0, |it| it + 1);
        members.iter().for_each(|&it| heights[it] = Some(height));
        found.push((height, members));
    }
    found
}

/// An offset for each node, with `weight + offset[from] ≥ offset[to]` on every arrow.
pub fn potentials(
    size: usize,
    arrows: &[(usize, usize, i64)],
    work: &mut usize,
) -> Option<Vec<i64>> {
    let mut offsets = vec![0i64; size];
    for _ in 0..=size.min(arrows.len()) {
        *work += 1 + arrows.len() / 16;
        let mut is_stable = true;
        for &(from, to, weight) in arrows {
            let most = offsets[from].checked_add(weight)?;
            if offsets[to] > most {
                (offsets[to], is_stable) = (most, false);
            }
        }
        if is_stable {
            return Some(offsets);
        }
    }
    None
}
