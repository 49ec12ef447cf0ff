#pragma once

#include "linear/blocks/shared_rows.hpp"

namespace steadfast {

/// The next level of an aggregation multigrid, with the maps that lead to it.
struct Aggregation {
  SharedRows coarse;
  std::vector<int> parents;  ///< the coarse row of each fine row
  std::vector<int> places;   ///< the coarse block that each fine block adds to
};

/// Joins two neighbouring lines, and two cells of each. No aggregate spans two ranks.
Aggregation aggregate(const SharedRows& fine);

/// A copy of the whole pattern on each rank; its values follow in the order of the ranks.
Aggregation replicate(const SharedRows& fine);

}  // namespace steadfast
