//! Plane geometry in points (1/72 inch), with y growing downwards.

pub(crate) type Point = nalgebra::Point2<f64>;
pub(crate) type Vector = nalgebra::Vector2<f64>;

/// The point between `from` and `to` that is nearest to `point`.
pub(crate) fn nearest_on_line(point: Point, from: Point, to: Point) -> Point {
    let part = (point - from).dot(&(to - from)) / (to - from).norm_squared().max(1e-12);
    from.lerp(&to, part.clamp(0.0, 1.0))
}

pub(crate) fn distance_to_line(point: Point, from: Point, to: Point) -> f64 {
    (nearest_on_line(point, from, to) - point).norm()
}

/// An axis-parallel rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn around(centre: Point, size: Vector) -> Self {
        Self { min: centre - size / 2.0, max: centre + size / 2.0 }
    }

    pub fn spanning(a: Point, b: Point) -> Self {
        Self { min: a.inf(&b), max: a.sup(&b) }
    }

    pub fn centre(&self) -> Point {
        nalgebra::center(&self.min, &self.max)
    }

    pub fn size(&self) -> Vector {
        self.max - self.min
    }

    /// Clockwise from the top left.
    pub fn corners(&self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    pub fn grown(&self, margin: f64) -> Self {
        let by = Vector::repeat(margin);
        Self { min: self.min - by, max: self.max + by }
    }

    pub fn shifted(&self, by: Vector) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self { min: self.min.inf(&other.min), max: self.max.sup(&other.max) }
    }

    pub fn contains(&self, point: Point) -> bool {
        self.min <= point && point <= self.max
    }

    /// The part of the line from `from` to `to` that lies inside, as fractions of its length.
    pub fn clip(&self, from: Point, to: Point) -> Option<(f64, f64)> {
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for axis in 0..2 {
            let step = to[axis] - from[axis];
            if step == 0.0 {
                (self.min[axis] <= from[axis] && from[axis] <= self.max[axis]).then_some(())?;
            } else {
                let [a, b] = [self.min[axis], self.max[axis]].map(|side| (side - from[axis]) / step);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
        }
        (enter <= leave).then_some((enter, leave))
    }

    /// Whether the interiors meet.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.min < other.max && other.min < self.max
    }
}
