//! What each phase does, in a sentence.

/// The sentence for a phase of this workspace's algorithms, or a general one for any other.
pub(super) fn sentence(phase: &str) -> &'static str {
    match phase {
        "setup" => {
            "The nodes grow a breadth-first tree from the source, and learn over it their number, \
             the largest weight and a bound on the diameter."
        }
        "bellman-ford" => {
            "A node whose estimate fell tells its neighbours, who add their edge's weight and keep \
             the least, so paths grow by one edge a round."
        }
        "centre the tree" => {
            "The tree is rebuilt from a central node, so that Step 4 reaches its root sooner, and \
             over many links at once."
        }
        "edges on demand" => {
            "Skeleton nodes send the root their most promising edges; it runs Dijkstra's algorithm \
             and broadcasts the distances that fell, until no edge would lower one."
        }
        "check the error" => {
            "A node lowers its estimate if an edge offers one that is smaller by more than the \
             allowed error; if that falls quiet, every estimate is within 1 + ε."
        }
        ratio if ratio.starts_with("ratio ") => {
            "Bellman-Ford runs with the real edges made heavier by this ratio; the first ratio \
             that falls quiet gives the call's estimates, and at 1/1 they are exact."
        }
        "scaling call" => {
            "The auxiliary algorithm estimates what is left of each distance, on rounded weights, \
             and subtracting the estimates shrinks the problem for the next call."
        }
        "step 1: sample" => "Each node joins the skeleton at random, and the source always does.",
        "step 2: waves" => {
            "Waves from the skeleton nodes, one scale of weights at a time, tell every node its \
             approximate distance from them over paths of at most h edges."
        }
        "step 3: skeleton graph" => {
            "Each skeleton node takes the distances that the waves brought it as its incoming \
             edges in the skeleton graph, without sending anything."
        }
        "step 4: solve skeleton" => {
            "The skeleton nodes find their distances from the source in the skeleton graph, \
             talking to each other over the breadth-first tree."
        }
        "step 5: add shortcuts" => {
            "Each skeleton node's distance becomes a shortcut from the source, and the real edges \
             are made heavier to match the shortcuts' error, without sending anything."
        }
        "step 5: combine" => {
            "The skeleton's distances are broadcast, and each node takes the least sum of a \
             skeleton node's distance and its own distance from that node."
        }
        "step 6: relax" => {
            "Bellman-Ford starts from all the shortcuts at once, so it needs few rounds to give \
             estimates that obey the triangle inequality on every edge."
        }
        "check" => {
            "Neighbours swap estimates, check the triangle inequality and reweight their edges; \
             one failure anywhere repeats the call."
        }
        "form the clique" => {
            "The nodes learn who is in the skeleton and its heaviest edge, so that they can \
             simulate a clique on it."
        }
        "parents" => {
            "Neighbours swap their final distances, and each node picks a parent on a shortest \
             path, taking care that zero weights make no cycle."
        }
        "sample" => {
            "Bellman-Ford has not finished, so the tree moves its root to a central node and a \
             random skeleton is drawn, favouring nodes of high degree."
        }
        "explore" => {
            "All skeleton nodes search at once, and every node keeps its few nearest ones, which \
             gives the skeleton its edges."
        }
        "solve" => {
            "New skeleton edges travel up the tree; the root runs Dijkstra's algorithm on them and \
             broadcasts the distances that fell."
        }
        "refine" => {
            "Bellman-Ford goes on from the improved estimates, noting skeleton edges that were \
             missed; if it falls quiet, every distance is exact."
        }
        "clique-skeleton" => {
            "The passes have used up their budget of rounds, so the algorithm of Theorem 5.3 takes \
             over and bounds the worst case."
        }
        _ => {
            "A phase that this algorithm names itself; click a node to see what it sends and hears."
        }
    }
}
