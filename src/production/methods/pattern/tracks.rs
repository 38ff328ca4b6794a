//! The setups that a search switches on and off, and how they hang together.

use crate::production::methods::plant::Plant;

/// A route with a setup of its own, or those of a family that have none.
#[derive(Clone, Default)]
pub struct Track {
    pub routes: Vec<usize>,
    /// The nearest tracks of components and of parents, each with the periods by which its lot
    /// comes later if no stock is kept between the two.
    pub below: Vec<(usize, isize)>,
    pub above: Vec<(usize, isize)>,
    /// The other ways to get its item.
    pub alternatives: Vec<usize>,
    pub resource: Option<usize>,
    pub family: Option<usize>,
}

pub struct Tracks {
    pub all: Vec<Track>,
    pub of_route: Vec<Option<usize>>,
    /// By resource, those that hold it.
    pub on: Vec<Vec<usize>>,
    /// By family.
    pub in_family: Vec<Vec<usize>>,
}

impl Tracks {
    pub fn new(plant: &Plant) -> Self {
        let families = plant.instance.families.len();
        let mut tracks = Self {
            all: Vec::new(),
            of_route: vec![None; plant.routes.len()],
            on: vec![Vec::new(); plant.routes_on.len()],
            in_family: vec![Vec::new(); families],
        };
        let (mut shared, mut of_item) =
            (vec![None; families], vec![Vec::new(); plant.routes_of.len()]);
        for (at, route) in plant.routes.iter().enumerate() {
            let track = match route.family() {
                _ if plant.has_own_setup(at) => tracks.all.len(),
                Some(family) => *shared[family].get_or_insert(tracks.all.len()),
                None => continue,
            };
            if track == tracks.all.len() {
                tracks.all.push(Track {
                    resource: route.resource(),
                    family: route.family(),
                    ..Track::default()
                });
                route.holds().for_each(|hold| tracks.on[hold.resource].push(track));
                route.family().into_iter().for_each(|family| tracks.in_family[family].push(track));
            }
            tracks.all[track].routes.push(at);
            tracks.of_route[at] = Some(track);
            of_item[route.item].push(track);
        }
        tracks.link(plant, &of_item);
        tracks
    }

    fn link(&mut self, plant: &Plant, of_item: &[Vec<usize>]) {
        let items = &plant.instance.items;
        let mut below: Vec<Vec<(usize, isize)>> = vec![Vec::new(); items.len()];
        for &at in plant.instance.parents_first.iter().rev() {
            let mut nearest = Vec::new();
            for link in &items[at].components {
                let lag = -((link.periods_ahead + items[link.item].lead_time) as isize);
                nearest.extend(of_item[link.item].iter().map(|&track| (track, lag)));
                if of_item[link.item].is_empty() {
                    nearest.extend(
                        below[link.item].iter().map(|&(track, further)| (track, lag + further)),
                    );
                }
            }
            nearest.sort_unstable();
            nearest.dedup();
            for &track in &of_item[at] {
                self.all[track]
                    .alternatives
                    .extend(of_item[at].iter().filter(|&&other| other != track));
                for &(other, lag) in nearest.iter().filter(|(other, _)| *other != track) {
                    if !self.all[track].below.contains(&(other, lag)) {
                        self.all[track].below.push((other, lag));
                        self.all[other].above.push((track, -lag));
                    }
                }
            }
            below[at] = nearest;
        }
    }
}
