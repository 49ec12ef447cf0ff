#pragma once

#include "accelerate/equations.hpp"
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

  Packing(const WeightLines& lines, int unknowns);

  const std::vector<Stretch>& stretches() const { return stretches_; }
  int size() const { return size_; }

  void pack(Vec vector, Column& column) const;
  void unpack(std::span<const double> packed, Vec vector) const;

 private:
  std::vector<Stretch> stretches_;
  std::vector<int> places_;  ///< of a vector's entries
  int size_ = 0;
};

}  // namespace steadfast
