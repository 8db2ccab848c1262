//! The most that can be lost by a set of events that holds all that its members need: a maximum-weight closure
//! (Picard, 1976).
//!
//! Each loss flows to the gains that it cannot happen without. What no gain can absorb is the answer.

use std::collections::VecDeque;

/// Steps of work that are left.
pub struct Allowance(pub usize);

impl Allowance {
    /// False once it has run out.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.0 = self.0.saturating_sub(steps);
        self.0 > 0
    }
}

/// Events are numbered from 0.
pub struct Needs {
    /// An event, and one without which it cannot happen.
    pairs: Vec<(usize, usize)>,
    /// For each event, the pairs that it is in.
    pairs_at: Vec<Vec<usize>>,
}

pub struct Closure {
    pub loss: i128,
    /// Whether each event is in it. `None` where the allowance ran out, so that `loss` may be too high.
    pub members: Option<Vec<bool>>,
}

// Every index is an event below `count`, or a place in `pairs`.
#[allow(clippy::indexing_slicing)]
impl Needs {
    pub fn new(count: usize, pairs: Vec<(usize, usize)>) -> Self {
        let mut pairs_at = vec![Vec::new(); count];
        for (pair, (event, needed)) in pairs.iter().enumerate() {
            pairs_at[*event].push(pair);
            pairs_at[*needed].push(pair);
        }
        Self { pairs, pairs_at }
    }

    /// `changes` has one for each event. Those `barred` are left out, with all that need them.
    pub fn worst_closure(&self, changes: &[i128], barred: &[usize], allowance: &mut Allowance) -> Closure {
        let mut left = changes.to_vec();
        let mut flow = vec![0; self.pairs.len()];
        allowance.spend(left.len() + flow.len());
        let dependents = self.walk(barred, |_, is_forward| !is_forward, |_| false, allowance);
        (0..left.len()).filter(|event| dependents.is_reached[*event]).for_each(|event| left[event] = 0);

        for source in 0..left.len() {
            while left[source] < 0 && allowance.0 > 0 && self.absorb(source, &mut left, &mut flow, allowance) {}
        }
        let losing: Vec<usize> = (0..left.len()).filter(|event| left[*event] < 0).collect();
        let members = (allowance.0 > 0)
            .then(|| self.walk(&losing, |pair, is_forward| is_forward || flow[pair] > 0, |_| false, allowance));
        Closure {
            loss: -losing.iter().map(|event| left[*event]).sum::<i128>(),
            members: members.map(|walk| walk.is_reached),
        }
    }

    /// Moves loss from `source` to the nearest gain that has room. It may turn back what flowed before.
    fn absorb(&self, source: usize, left: &mut [i128], flow: &mut [i128], allowance: &mut Allowance) -> bool {
        let can_cross = |pair: usize, is_forward| is_forward || flow[pair] > 0;
        let Walk { goal: Some(gain), came_by, .. } =
            self.walk(&[source], can_cross, |event| left[event] > 0, allowance)
        else {
            return false;
        };
        let (mut path, mut at) = (Vec::new(), gain);
        while let Some(pair) = came_by[at] {
            let (event, needed) = self.pairs[pair];
            path.push((pair, at == needed));
            at = if at == needed { event } else { needed };
        }
        let turned_back = path.iter().filter(|(_, is_forward)| !is_forward).map(|(pair, _)| flow[*pair]);
        let amount = turned_back.fold(left[gain].min(-left[source]), i128::min);
        for (pair, is_forward) in path {
            flow[pair] += if is_forward { amount } else { -amount };
        }
        left[source] += amount;
        left[gain] -= amount;
        true
    }

    /// Breadth first, up to the first goal. A pair is crossed forward from an event to the one that it needs.
    fn walk(
        &self,
        starts: &[usize],
        can_cross: impl Fn(usize, bool) -> bool,
        is_goal: impl Fn(usize) -> bool,
        allowance: &mut Allowance,
    ) -> Walk {
        let count = self.pairs_at.len();
        let mut walk = Walk { is_reached: vec![false; count], came_by: vec![None; count], goal: None };
        starts.iter().for_each(|start| walk.is_reached[*start] = true);
        let mut waiting: VecDeque<usize> = starts.iter().copied().collect();
        while let Some(at) = waiting.pop_front() {
            if is_goal(at) {
                return Walk { goal: Some(at), ..walk };
            }
            allowance.spend(1 + self.pairs_at[at].len());
            for &pair in &self.pairs_at[at] {
                let (event, needed) = self.pairs[pair];
                let next = if at == event { needed } else { event };
                if !walk.is_reached[next] && can_cross(pair, at == event) {
                    (walk.is_reached[next], walk.came_by[next]) = (true, Some(pair));
                    waiting.push_back(next);
                }
            }
        }
        walk
    }
}

struct Walk {
    is_reached: Vec<bool>,
    /// The pair by which each event was reached.
    came_by: Vec<Option<usize>>,
    goal: Option<usize>,
}
