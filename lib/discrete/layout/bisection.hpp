#pragma once

#include <map>
#include <vector>

namespace steadfast {

/// A vertex of a graph that is to be shared out.
struct Vertex {
  double weight = 0;
  std::map<int, double> edges;  ///< the cost of parting it from each of its neighbours
};

/// An order of the vertices that costs little to cut into so many runs of equal weight. It is found by recursive
/// bisection, with each half grown greedily from the best of several seeds (Karypis and Kumar, SIAM J. Sci. Comput.
/// 20, 1998). METIS cuts about as many faces, but gives parts and no order in which to split a vertex between two of
/// them. Its parts of the 30P30N's coarsest grid are 21% out of balance on 4 ranks, and 66% on 8.
std::vector<int> order_for_cutting(const std::vector<Vertex>& graph, int runs);

}  // namespace steadfast
