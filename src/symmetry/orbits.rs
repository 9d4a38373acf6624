//! The orbits of a group: the sets of points that its symmetries move among each other.

use super::map::Symmetry;

const UNSEEN: u32 = u32::MAX;

pub(crate) struct Orbit {
    /// Its least point.
    pub leader: usize,
    pub size: usize,
    /// The fewest ones in any of its points.
    pub least_weight: u32,
    /// Whether the symmetries ask some point to have the opposite of its own value.
    pub contradicts_itself: bool,
}

pub(crate) struct Orbits {
    pub list: Vec<Orbit>,
    /// For each point: twice its orbit's number, plus 1 if its value is the opposite of the
    /// leader's.
    marks: Vec<u32>,
}

/// A point's place among the orbits.
pub(crate) struct Member {
    pub orbit: usize,
    pub is_opposite: bool,
}

impl Orbits {
    pub(crate) fn of(vars: usize, generators: &[Symmetry]) -> Self {
        Self::within(vars, None, generators)
    }

    /// Only those on one slice, if one is given. The generators then permute the variables.
    pub(super) fn within(vars: usize, slice: Option<usize>, generators: &[Symmetry]) -> Self {
        let images: Vec<Vec<u32>> = generators.iter().map(Symmetry::images).collect();
        let mut orbits = Self { list: Vec::new(), marks: vec![UNSEEN; 1 << vars] };
        let mut points = Vec::new();
        for leader in 0..1usize << vars {
            let counts = slice.is_none_or(|ones| leader.count_ones() as usize == ones);
            if orbits.marks[leader] == UNSEEN && counts {
                orbits.add(leader, &images, &mut points);
            }
        }
        orbits
    }

    /// Follows the generators from a new point; `points` is scratch space.
    fn add(&mut self, leader: usize, images: &[Vec<u32>], points: &mut Vec<usize>) {
        let rows = self.marks.len();
        let mut contradicts_itself = false;
        self.marks[leader] = 2 * self.list.len() as u32;
        points.clear();
        points.push(leader);
        let mut done = 0;
        while let Some(&point) = points.get(done) {
            done += 1;
            for image in images.iter().map(|images| images[point] as usize) {
                let mark = self.marks[point] ^ u32::from(image >= rows);
                let next = image & (rows - 1);
                if self.marks[next] == UNSEEN {
                    self.marks[next] = mark;
                    points.push(next);
                }
                contradicts_itself |= self.marks[next] != mark;
            }
        }
        let least_weight = points.iter().map(|point| point.count_ones()).min().unwrap_or(0);
        self.list.push(Orbit { leader, size: points.len(), least_weight, contradicts_itself });
    }

    /// Whether any function has these symmetries.
    pub(crate) fn are_possible(&self) -> bool {
        self.list.iter().all(|orbit| !orbit.contradicts_itself)
    }

    /// `None` off the slice.
    #[inline(always)]
    pub(crate) fn member(&self, point: usize) -> Option<Member> {
        let mark = self.marks[point];
        (mark != UNSEEN).then_some(Member { orbit: mark as usize / 2, is_opposite: mark & 1 == 1 })
    }
}
