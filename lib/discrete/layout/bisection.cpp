#include "discrete/layout/bisection.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <span>

namespace steadfast {
namespace {

constexpr std::size_t most_seeds = 32;

/// Some vertices in the order in which a region takes them, and the cost of cutting that order at a given weight.
struct Growth {
  std::vector<int> order;
  std::size_t before_cut = 0;
  double cost = 0;
};

Growth grow(const std::vector<Vertex>& graph, std::span<const int> vertices, int seed, double weight) {
  std::map<int, double> rises;  // of the cost, if the region takes a vertex that it lacks
  for (const int vertex : vertices) rises[vertex] = 0;
  for (auto& [vertex, rise] : rises) {
    for (const auto& [other, cost] : graph[vertex].edges) rise += rises.contains(other) ? cost : 0;
  }
  Growth growth;
  std::set<std::pair<double, int>> front{{rises[seed], seed}};
  while (!rises.empty()) {
    const int vertex = front.empty() ? rises.begin()->first : front.extract(front.begin()).value().second;
    const double share = std::clamp(weight / graph[vertex].weight, 0.0, 1.0);
    growth.cost += share * rises.extract(vertex).mapped();
    growth.before_cut += share > 0.5 ? 1 : 0;
    growth.order.push_back(vertex);
    weight -= graph[vertex].weight;
    for (const auto& [other, cost] : graph[vertex].edges) {
      const auto lacked = rises.find(other);
      if (lacked == rises.end()) continue;
      front.erase({lacked->second, other});
      front.emplace(lacked->second -= 2 * cost, other);
    }
  }
  return growth;
}

void halve(const std::vector<Vertex>& graph, std::span<int> vertices, int runs) {
  if (runs == 1 || vertices.size() < 2) return;
  const int first_runs = runs / 2;
  double weight = 0;
  for (const int vertex : vertices) weight += graph[vertex].weight * first_runs / runs;
  const std::size_t seeds = std::min(most_seeds, vertices.size());
  Growth best;
  for (std::size_t seed = 0; seed < seeds; ++seed) {
    Growth growth = grow(graph, vertices, vertices[seed * vertices.size() / seeds], weight);
    if (seed == 0 || growth.cost < best.cost) best = std::move(growth);
  }
  std::ranges::copy(best.order, vertices.begin());
  halve(graph, vertices.first(best.before_cut), first_runs);
  halve(graph, vertices.subspan(best.before_cut), runs - first_runs);
}

}  // namespace

std::vector<int> order_for_cutting(const std::vector<Vertex>& graph, int runs) {
  std::vector<int> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  halve(graph, order, runs);
  return order;
}

}  // namespace steadfast
