#pragma once

#include <cstdint>
#include <vector>

#include "mesh/connectivity.hpp"
#include "mesh/domain.hpp"

namespace steadfast {

/// For each block, the axis that runs away from the walls: the direction of the implicit lines, and of the thin layer.
std::vector<int> wall_normal_axes(const Domain& domain);

/// Whether the lines of each block run on as lines of every block that they meet.
bool are_aligned(const std::vector<Segment>& segments, const std::vector<int>& axes);

/// The grid lines along one axis of each block, joined where a connection continues one into another, and the numbering
/// of all cells that runs along them. It takes memory for the lines only, so every rank can hold it.
class Lines {
 public:
  Lines(const std::vector<Extent>& blocks, const std::vector<Segment>& segments, std::vector<int> axes);

  /// Numbers the lines afresh. `order` holds their present numbers.
  void reorder(const std::vector<int>& order);

  int count() const { return static_cast<int>(first_stretches_.size()) - 1; }
  std::int64_t first_number(int line) const { return firsts_[first_stretches_[line]]; }
  int line_of(std::int64_t number) const;
  std::int64_t number(const BlockCell& cell) const;
  BlockCell cell_of(std::int64_t number) const;

 private:
  /// The part of a line that lies in one block.
  struct Stretch {
    int block = 0;
    int grid_line = 0;
    bool backward = false;
  };

  void add(Stretch stretch, std::int64_t cells);

  std::vector<int> axes_;
  std::vector<Stretch> stretches_;
  std::vector<std::int64_t> firsts_{0};   ///< the number of each stretch's first cell
  std::vector<std::vector<int>> places_;  ///< of each grid line of each block, among the stretches
  std::vector<int> first_stretches_{0};
};

}  // namespace steadfast
