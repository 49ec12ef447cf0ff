#pragma once

#include "accelerate/equations.hpp"
#include "accelerate/kernels.hpp"
#include "core/aligned.hpp"

namespace steadfast {

using Column = AlignedVector<float>;

/// An order for this rank's entries in which each line lies in one stretch, and within it each variable. Zeros pad
/// the stretches.
class Packing {
 public:
  /// This rank's part of a line.
  struct Stretch {
    int line = 0;
    int start = 0;
    int cells = 0;  ///< with the padding
  };

  Packing(const WeightLines& lines, int unknowns) {
    std::vector<int> cells(lines.count);
    for (const int line : lines.of_cell) ++cells[line];
    std::vector<int> next(lines.count);
    for (int line = 0; line < lines.count; ++line) {
      if (cells[line] == 0) continue;
      cells[line] = round_up(cells[line], kernels::column_padding);
      stretches_.push_back({line, size_, cells[line]});
      next[line] = size_;
      size_ += unknowns * cells[line];
    }
    places_.reserve(lines.of_cell.size() * unknowns);
    for (const int line : lines.of_cell) {
      for (int e = 0; e < unknowns; ++e) places_.push_back(next[line] + e * cells[line]);
      ++next[line];
    }
  }

  const std::vector<Stretch>& stretches() const { return stretches_; }
  int size() const { return size_; }

  void pack(Vec vector, Column& column) const {
    column.resize(size_);
    const Reading entries(vector);
    for (std::size_t k = 0; k < entries.size(); ++k) column[places_[k]] = static_cast<float>(entries[k]);
  }

  void unpack(std::span<const double> packed, Vec vector) const {
    const Writing entries(vector);
    for (std::size_t k = 0; k < entries.size(); ++k) entries[k] = packed[places_[k]];
  }

 private:
  std::vector<Stretch> stretches_;
  std::vector<int> places_;  ///< of a vector's entries
  int size_ = 0;
};

}  // namespace steadfast
