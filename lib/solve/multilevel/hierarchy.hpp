#pragma once

#include <deque>

#include "discrete/state/transfer.hpp"
#include "solve/problem.hpp"

namespace steadfast {

/// A case on its own grid, level 0, and on coarser ones. A rank holds the same region of each.
class Hierarchy {
 public:
  /// Makes up to `most_levels`: fewer where a grid would fold, be too small to be of use, or not feed the ranks.
  /// Then it goes on to `levels_for_errors`, with grids that no method sees.
  Hierarchy(MPI_Comm comm, const Case& setup, const Domain& domain, int most_levels, int levels_for_errors = 1);

  Hierarchy(const Hierarchy&) = delete;
  Hierarchy& operator=(const Hierarchy&) = delete;

  const Case& setup() const { return setup_; }
  int levels() const { return levels_of_method_; }
  int all_levels() const { return static_cast<int>(problems_.size()); }
  Problem& operator[](int level) { return problems_[level]; }
  const Problem& operator[](int level) const { return problems_[level]; }

  /// Between a level and the next coarser one.
  const Transfer& below(int level) const { return transfers_[level]; }
  /// The nodes of a level that the next coarser one keeps.
  const std::vector<KeptNodes>& kept(int level) const { return kept_[level]; }

  void set_flow(const FlowDefinition& flow);
  void set_tolerance(double tolerance) { setup_.solver.tolerance = tolerance; }

 private:
  Case setup_;
  int levels_of_method_ = 1;
  std::deque<Problem> problems_;
  std::deque<Transfer> transfers_;
  std::vector<std::vector<KeptNodes>> kept_;
};

/// Whether a grid of a hierarchy is fine enough for a model of transition to find its fronts there.
bool resolves_transition(const Layout& layout);

}  // namespace steadfast
