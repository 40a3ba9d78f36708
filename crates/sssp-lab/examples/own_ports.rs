//! Bellman-Ford in plain CONGEST, where a node sends each neighbour a message of its own.

use congest_core::*;
use congest_graphs::Spec;
use sssp_lab::{Algorithm, Experiment, Route, Solution};

#[derive(Clone)]
struct Node {
    route: Route,
    outgoing: Vec<Edge>,
}

struct Offers;

impl Program for Offers {
    type State = Node;
    type Message = u64;

    fn send(&self, node: &mut Node, out: &mut impl Outbox<u64>) -> Wake {
        let Some(distance) = node.route.distance() else { return Wake::NEVER };
        for edge in node.outgoing.iter().filter(|edge| Some(edge.to) != node.route.parent()) {
            out.send(edge.to, distance + edge.weight);
        }
        Wake::NEVER
    }

    fn receive(&self, node: &mut Node, arrival: Arrival, &offer: &u64) -> Wake {
        let is_shorter = node.route.distance().is_none_or(|known| offer < known);
        if is_shorter {
            node.route = Route::new(Some(offer), Some(arrival.from));
        }
        Wake::next_if(is_shorter)
    }
}

impl Algorithm for Offers {
    fn name(&self) -> &str {
        "offers"
    }

    fn model(&self) -> Model {
        Model::Plain
    }

    fn run(&self, network: &mut Congest) -> Result<Solution> {
        let source = network.facts().source;
        let mut nodes = network.neighbours(|id, neighbours| Node {
            route: Route::new((id == source).then_some(0), None),
            outgoing: Vec::with_capacity(neighbours.len()),
        });
        network.fold_out(&mut nodes, |node, edge| node.outgoing.push(edge));
        network.phase("offers", |it| it.run(self, &it.edges(), &mut nodes, Until::Quiet))?;
        Ok(nodes.into_map(|_, node| node.route).into())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let graph = "decoy-path:400".parse::<Spec>()?.generate()?;
    for row in Experiment::new(&graph).compare(&[&Offers]).rows {
        assert_eq!(row.agrees, Some(true), "{}", row.note);
        println!("{}: {} rounds", row.algorithm, row.rounds.unwrap());
    }
    Ok(())
}
