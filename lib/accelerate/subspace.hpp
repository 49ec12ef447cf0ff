#pragma once

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <span>
#include <vector>

#include "accelerate/equations.hpp"
#include "accelerate/kernels.hpp"
#include "core/aligned.hpp"

namespace steadfast {

/// The weights w that minimise |r + A w|, from the inner products of A's columns. Columns further apart than
/// `bandwidth` must be orthogonal.
class NormalEquations {
 public:
  NormalEquations(int columns, int bandwidth);

  int columns() const { return columns_; }
  double& product(int a, int b) { return sums_[std::min(a, b) * (bandwidth_ + 1) + std::abs(a - b)]; }
  double& product_with_residual(int column) { return sums_[columns_ * (bandwidth_ + 1) + column]; }

  /// Makes a column empty.
  void clear(int column);

  /// All the inner products, to be summed over the ranks.
  std::span<double> sums() { return sums_; }

  /// Columns are scaled to one length and a small ridge is added, so dependent columns share a weight and an empty
  /// one gets none. Products that are not finite give no weights at all: zeros.
  std::vector<double> weights() const;

 private:
  int columns_;
  int bandwidth_;
  std::vector<double> sums_;  ///< the lower band as LAPACK stores it, then the products with r
};

using SingleColumn = AlignedVector<float>;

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

  void pack(Vec vector, SingleColumn& column) const {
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

/// The basis B of an extrapolation: a column for each variable of each of the last few corrections, on each line.
/// It finds the weights w that minimise |R + (dR/dQ) B w|. A correction's images under dR/dQ are differences of
/// residuals, taken when it is added; lines too far apart to meet in a residual share an evaluation.
class Subspace {
 public:
  /// `equations` must outlive it. `model` shows the layout of the vectors.
  Subspace(const Equations& equations, Vec model, int capacity);

  /// Adds a correction, which it overwrites, in place of the oldest if need be. `residual` is that of `state`.
  void add(Vec correction, Vec state, Vec residual);

  /// Forgets all but the newest corrections.
  void keep(int newest);
  int depth() const { return static_cast<int>(held_.size()); }

  /// Sets `move` to B w, and returns the norm that the linear model promises after it, over that of `residual`.
  double minimise(Vec residual, Vec move);

  /// Of adding a correction and minimising, at the present depth, in evaluations of the residual.
  double cost() const;

  /// The memory that it has taken, in vectors of unknowns.
  double vectors() const;

 private:
  struct Slot {
    SingleColumn correction;
    std::vector<SingleColumn> images;  ///< for each colour of line, of each variable
  };

  /// The columns that reach the residual on one line, in rising order, with that stretch of their images.
  struct Neighbours {
    std::vector<int> columns;
    std::vector<const float*> images;
  };

  int column(int line, int slot, int variable) const {
    return (line * capacity_ + slot) * equations_.unknowns + variable;
  }
  int slot_of(int column) const { return column / equations_.unknowns % capacity_; }
  Neighbours neighbours_of(const Packing::Stretch& stretch) const;
  std::vector<double> products(const float* column, const Neighbours& neighbours, int cells) const;
  std::vector<double> probe_weights(int slot) const;
  void take_images(int slot, Vec state, Vec residual, Vec work);
  void take_products(int slot);
  void combine(std::span<const double> weights, Vec result);

  const Equations& equations_;
  int capacity_;
  int colours_;
  Packing packing_;
  std::vector<Slot> slots_;
  std::deque<int> held_;  ///< slots, the oldest first
  NormalEquations own_;   ///< this rank's share of the products
  OwnedVec probed_;
  SingleColumn packed_residual_;
  AlignedVector<double> packed_sum_;
};

}  // namespace steadfast
