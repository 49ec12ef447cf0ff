#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/petsc.hpp"

namespace steadfast {

/// Combinations of a cell's unknowns that take the weights in their place.
class Variables {
 public:
  virtual ~Variables() = default;

  /// The conversions hold for small changes of this state.
  virtual void linearise(Vec state) = 0;
  virtual void from_unknowns(Vec change) const = 0;
  virtual void to_unknowns(Vec change) const = 0;
};

/// Groups of cells that share their weights.
struct WeightLines {
  std::vector<int> of_cell;  ///< for this rank's cells
  int count = 1;             ///< over all ranks
  int reach = 0;             ///< a cell's residual reads lines whose number differs from its own by at most this
};

/// All that an accelerator knows of the equations R(Q) = 0. A vector holds a cell's unknowns together.
struct Equations {
  MPI_Comm comm = MPI_COMM_NULL;
  int unknowns = 1;
  std::function<void(Vec state, Vec result)> residual;

  /// Whether a state is physical. It may first restore what the equations leave free.
  std::function<bool(Vec state)> admit = [](Vec /*state*/) { return true; };

  WeightLines lines{};
  std::shared_ptr<Variables> variables{};  ///< null: the unknowns themselves
};

}  // namespace steadfast
