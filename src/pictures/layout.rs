//! A layered layout: ranks by longest paths, then a few sweeps that reduce crossings and bends.

use petgraph::graph::DiGraph;

/// With more bends than this, long edges run straight and may pass behind nodes.
const MOST_BENDS: usize = 5_000;
const SWEEPS: usize = 16;
const GAP: f64 = 14.0;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// Positions in a drawing whose edges go towards greater `y`.
pub struct Layout {
    pub size: Point,
    pub centres: Vec<Point>,
    /// The points that each edge passes, from the border of its source to that of its target.
    pub routes: Vec<Vec<Point>>,
}

/// A node, or the place where a long edge crosses a layer.
#[derive(Default)]
struct Vertex {
    size: Point,
    rank: usize,
    x: f64,
    /// Those in earlier layers, and those in later ones.
    neighbours: [Vec<usize>; 2],
}

struct Layers {
    vertices: Vec<Vertex>,
    rows: Vec<Vec<usize>>,
}

pub fn arrange(sizes: &[Point], edges: &[(usize, usize)]) -> Layout {
    let (mut layers, paths) = Layers::new(sizes, edges);
    layers.order();
    layers.straighten();
    let Layers { vertices, rows } = &layers;
    let left = (vertices.iter().map(|it| it.x - it.size.x / 2.0)).fold(f64::INFINITY, f64::min);
    let width = (vertices.iter().map(|it| it.x + it.size.x / 2.0 - left)).fold(0.0, f64::max);
    let (mut bands, mut bottom) = (Vec::new(), 0.0);
    for row in rows {
        let height = row.iter().map(|&it| vertices[it].size.y).fold(0.0, f64::max);
        // Long edges need a taller gap, or they lie too flat to follow.
        let spans = row
            .iter()
            .map(|&it| &vertices[it])
            .flat_map(|to| (to.neighbours[0].iter()).map(|&from| (vertices[from].x - to.x).abs()));
        let longest = spans.reduce(f64::max);
        let gap = longest.map_or(0.0, |span| (span / 7.0).clamp(28.0, 160.0));
        bands.push((bottom + gap + height / 2.0, height));
        bottom += gap + height;
    }
    let at = |vertex: usize, offset: f64| Point {
        x: vertices[vertex].x - left,
        y: bands[vertices[vertex].rank].0 + offset,
    };
    let route = |path: &Vec<usize>| {
        let mut points = Vec::new();
        for (step, &vertex) in path.iter().enumerate() {
            let (own, band) = (vertices[vertex].size.y / 2.0, bands[vertices[vertex].rank].1 / 2.0);
            let offsets = match step {
                0 => [own, band],
                _ if step + 1 == path.len() => [-band, -own],
                _ => [-band, band],
            };
            // An edge first clears the taller nodes of a layer, unless they are hardly taller.
            if own > 0.0 && band - own < GAP {
                points.push(at(vertex, if step == 0 { own } else { -own }));
            } else {
                points.extend(offsets.map(|offset| at(vertex, offset)));
            }
        }
        points
    };
    Layout {
        size: Point { x: width, y: bottom },
        centres: (0..sizes.len()).map(|node| at(node, 0.0)).collect(),
        routes: paths.iter().map(route).collect(),
    }
}

fn ranks(count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut graph = DiGraph::<(), (), usize>::default();
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges);
    let mut ranks = vec![0; count];
    for node in petgraph::algo::toposort(&graph, None).expect("the edges form no cycle") {
        for next in graph.neighbors(node) {
            ranks[next.index()] = ranks[next.index()].max(ranks[node.index()] + 1);
        }
    }
    ranks
}

impl Layers {
    /// The layers, and the vertices along each edge.
    fn new(sizes: &[Point], edges: &[(usize, usize)]) -> (Layers, Vec<Vec<usize>>) {
        let ranks = ranks(sizes.len(), edges);
        let vertex = |size, rank| Vertex { size, rank, ..Vertex::default() };
        let nodes = sizes.iter().zip(&ranks).map(|(&size, &rank)| vertex(size, rank));
        let mut vertices: Vec<_> = nodes.collect();
        let crossed = |&(from, to): &(usize, usize)| ranks[from] + 1..ranks[to];
        let bends = edges.iter().map(|edge| crossed(edge).len()).sum::<usize>();
        let mut paths = Vec::new();
        for edge in edges {
            let mut path = vec![edge.0];
            for rank in crossed(edge).take_while(|_| bends <= MOST_BENDS) {
                path.push(vertices.len());
                vertices.push(vertex(Point::default(), rank));
            }
            path.push(edge.1);
            for pair in path.windows(2) {
                vertices[pair[0]].neighbours[1].push(pair[1]);
                vertices[pair[1]].neighbours[0].push(pair[0]);
            }
            paths.push(path);
        }
        let mut rows = vec![Vec::new(); ranks.iter().max().map_or(0, |last| last + 1)];
        (vertices.iter().zip(0..)).for_each(|(vertex, place)| rows[vertex.rank].push(place));
        (Layers { vertices, rows }, paths)
    }

    /// The mean position of the neighbours of `vertex` on these sides, or its own if it has none.
    fn pull(&self, vertex: usize, sides: &[usize]) -> f64 {
        let Vertex { neighbours, x, .. } = &self.vertices[vertex];
        let others = sides.iter().flat_map(|&side| &neighbours[side]);
        match others.clone().count() {
            0 => *x,
            count => others.map(|&it| self.vertices[it].x).sum::<f64>() / count as f64,
        }
    }

    /// The ranks in the order of this sweep, and the side that it comes from.
    fn sweep(&self, number: usize) -> (Vec<usize>, usize) {
        let ranks = 0..self.rows.len();
        match number % 2 {
            0 => (ranks.collect(), 0),
            _ => (ranks.rev().collect(), 1),
        }
    }

    /// Sorts each layer by barycentres, and keeps the sweep whose edges are shortest.
    fn order(&mut self) {
        let mut best = (f64::INFINITY, self.rows.clone());
        (0..self.rows.len()).for_each(|rank| self.place(rank, |_, _| 0.0));
        for number in 0..SWEEPS {
            let (ranks, side) = self.sweep(number);
            for rank in ranks {
                let row = self.rows[rank].iter().map(|&it| (self.pull(it, &[side]), it));
                let mut row: Vec<_> = row.collect();
                row.sort_by(|a, b| a.0.total_cmp(&b.0));
                self.rows[rank] = row.into_iter().map(|it| it.1).collect();
                self.place(rank, |_, _| 0.0);
            }
            let spans = self.vertices.iter().flat_map(|from| {
                (from.neighbours[1].iter()).map(|&to| (self.vertices[to].x - from.x).abs())
            });
            let length = spans.sum::<f64>();
            if length < best.0 {
                best = (length, self.rows.clone());
            }
        }
        self.rows = best.1;
        (0..self.rows.len()).for_each(|rank| self.place(rank, |_, _| 0.0));
    }

    fn straighten(&mut self) {
        for number in 0..SWEEPS {
            for rank in self.sweep(number).0 {
                self.place(rank, |layers, vertex| layers.pull(vertex, &[0, 1]));
            }
        }
    }

    /// Puts a layer as near to where its vertices want to be as their order and widths allow.
    ///
    /// It is isotonic regression: neighbours that would overlap are pooled, and move as one.
    fn place(&mut self, rank: usize, wanted: impl Fn(&Self, usize) -> f64) {
        let (mut offsets, mut end) = (Vec::new(), 0.0);
        let mut pools: Vec<(f64, usize)> = Vec::new();
        for &vertex in &self.rows[rank] {
            let width = self.vertices[vertex].size.x;
            offsets.push(end + width / 2.0);
            let (mut sum, mut count) = (wanted(self, vertex) - (end + width / 2.0), 1);
            end += width + GAP;
            while let Some(last) = pools.pop_if(|it| it.0 / it.1 as f64 > sum / count as f64) {
                (sum, count) = (sum + last.0, count + last.1);
            }
            pools.push((sum, count));
        }
        let shifts = (pools.iter()).flat_map(|&(sum, n)| std::iter::repeat_n(sum / n as f64, n));
        for ((&vertex, offset), shift) in self.rows[rank].iter().zip(offsets).zip(shifts) {
            self.vertices[vertex].x = offset + shift;
        }
    }
}
