//! Places on a plane, and routes between them.
#![allow(missing_docs, reason = "plain data for the page; the names say what the fields are")]

use super::Tone;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Map {
    pub title: String,
    pub places: Vec<MapPlace>,
    /// The position of the place where all routes begin and end.
    pub hub: usize,
    pub routes: Vec<MapRoute>,
    /// For the scale bar. `None` if the map is not to scale.
    pub unit: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapPlace {
    pub name: String,
    pub tooltip: String,
    /// To the east and to the north.
    pub point: (f64, f64),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapRoute {
    pub name: String,
    pub tooltip: String,
    pub tone: Tone,
    /// Positions among the places, without the hub.
    pub stops: Vec<usize>,
}

impl Map {
    /// Empty if there are so many routes that the colours say little.
    pub fn legend(&self) -> Vec<(String, Tone)> {
        let named = self.routes.iter().filter(|_| self.routes.len() <= 2 * Tone::DISTINCT);
        named.map(|route| (route.name.clone(), route.tone)).collect()
    }
}
