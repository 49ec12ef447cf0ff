#pragma once

#include <optional>
#include <span>
#include <string>

namespace steadfast {

/// A quantity on one grid of a family.
struct GridValue {
  double spacing = 1;  ///< in any unit
  double value = 0;
};

/// What a family of grids says about a quantity. What cannot be known is left out.
struct GridEstimate {
  std::optional<double> order{};         ///< observed on the three finest grids
  std::optional<double> extrapolated{};  ///< to zero spacing
  std::optional<double> gci{};           ///< Roache's grid convergence index of the finest value, a fraction of it
  bool monotone = true;
  bool asymptotic = false;  ///< the estimate can be trusted
  std::string note{};       ///< why it cannot
};

/// Richardson extrapolation from two or more grids, the finest first, in any ratios. `formal_order` is that of the
/// scheme, and differences below `noise` mean nothing.
GridEstimate estimate_grid_error(std::span<const GridValue> grids, double formal_order, double noise);

}  // namespace steadfast
