#include "accelerate/subspace.hpp"

#include <lapack.h>

#include <cmath>

#include "core/collective.hpp"

namespace steadfast {
namespace {

/// Columns that agree to its square root, five digits, count as one. They are known to about seven.
constexpr double ridge = 1e-10;

/// The root mean square of the change in a difference of residuals. The unknowns are of order 1, and this leaves
/// rounding and curvature both near the precision of the stored images.
constexpr double probe_size = 1e-7;

/// Measured, in evaluations of a laminar residual: one with its gathering, and one inner product of two columns.
constexpr double probe_cost = 2;
constexpr double product_cost = 0.03;

}  // namespace

NormalEquations::NormalEquations(int columns, int bandwidth)
    : columns_(columns), bandwidth_(bandwidth), sums_(static_cast<std::size_t>(columns) * (bandwidth + 2)) {}

void NormalEquations::clear(int column) {
  const int last = std::min(column + bandwidth_, columns_ - 1);
  for (int other = std::max(column - bandwidth_, 0); other <= last; ++other) product(column, other) = 0;
}

std::vector<double> NormalEquations::weights() const {
  const int rows = bandwidth_ + 1;
  std::vector<double> scales(columns_);
  for (int c = 0; c < columns_; ++c) scales[c] = sums_[c * rows] > 0 ? 1 / std::sqrt(sums_[c * rows]) : 0;

  std::vector<double> band(static_cast<std::size_t>(columns_) * rows);
  std::vector<double> weights(columns_);
  for (int c = 0; c < columns_; ++c) {
    band[c * rows] = 1 + ridge;
    for (int d = 1; d < std::min(rows, columns_ - c); ++d) {
      band[c * rows + d] = sums_[c * rows + d] * scales[c] * scales[c + d];
    }
    weights[c] = -sums_[columns_ * rows + c] * scales[c];
  }
  const int one = 1;
  int info = 0;
  LAPACK_dpbsv("L", &columns_, &bandwidth_, &one, band.data(), &rows, weights.data(), &columns_, &info);
  for (int c = 0; c < columns_; ++c) weights[c] *= scales[c];
  const bool solved = info == 0 && std::ranges::all_of(weights, [](double w) { return std::isfinite(w); });
  return solved ? weights : std::vector<double>(columns_);
}

Subspace::Subspace(const Equations& equations, Vec model, int capacity)
    : equations_(equations),
      capacity_(capacity),
      colours_(std::min(equations.lines.count, 2 * equations.lines.reach + 1)),
      packing_(equations.lines, equations.unknowns),
      slots_(capacity),
      own_(equations.lines.count * capacity * equations.unknowns, colours_ * capacity * equations.unknowns - 1),
      probed_(duplicate(model)),
      packed_sum_(packing_.size()) {}

void Subspace::add(Vec correction, Vec state, Vec residual) {
  keep(capacity_ - 1);
  int slot = 0;
  while (std::ranges::find(held_, slot) != held_.end()) ++slot;
  held_.push_back(slot);
  if (equations_.variables) {
    equations_.variables->linearise(state);
    equations_.variables->from_unknowns(correction);
  }
  packing_.pack(correction, slots_[slot].correction);
  take_images(slot, state, residual, correction);
  take_products(slot);
}

void Subspace::keep(int newest) {
  for (; depth() > newest; held_.pop_front()) {
    for (int line = 0; line < equations_.lines.count; ++line) {
      for (int e = 0; e < equations_.unknowns; ++e) own_.clear(column(line, held_.front(), e));
    }
  }
}

/// For each variable, the weight that gives it the size of a probe; 0 if it has not changed.
std::vector<double> Subspace::probe_weights(int slot) const {
  const int n = equations_.unknowns;
  std::vector<double> sums(n + 1);
  for (const Packing::Stretch& stretch : packing_.stretches()) {
    for (int e = 0; e < n; ++e) {
      const float* part = &slots_[slot].correction[stretch.start + e * stretch.cells];
      double product = 0;
      with_best_isa([&](auto isa) { kernels::inner_products<isa>(part, &part, 1, stretch.cells, &product); });
      sums[e] += product;
    }
  }
  sums[n] = static_cast<double>(equations_.lines.of_cell.size());
  reduce(equations_.comm, sums, MPI_SUM);
  std::vector<double> weights(n);
  for (int e = 0; e < n; ++e) weights[e] = sums[e] > 0 ? probe_size * std::sqrt(sums[n] / sums[e]) : 0;
  return weights;
}

void Subspace::take_images(int slot, Vec state, Vec residual, Vec work) {
  const int n = equations_.unknowns;
  const std::vector<double> steps = probe_weights(slot);
  slots_[slot].images.resize(colours_ * n);
  for (int colour = 0; colour < colours_; ++colour) {
    for (int e = 0; e < n; ++e) {
      std::vector<double> weights(own_.columns());
      for (int line = colour; line < equations_.lines.count; line += colours_)
        weights[column(line, slot, e)] = steps[e];
      combine(weights, work);
      check(VecAXPY(work, 1, state));
      equations_.residual(work, probed_);
      check(VecAXPY(probed_, -1, residual));
      check(VecScale(probed_, steps[e] > 0 ? 1 / steps[e] : 0));
      packing_.pack(probed_, slots_[slot].images[colour * n + e]);
    }
  }
}

Subspace::Neighbours Subspace::neighbours_of(const Packing::Stretch& stretch) const {
  const WeightLines& lines = equations_.lines;
  std::vector<int> slots(held_.begin(), held_.end());
  std::ranges::sort(slots);
  Neighbours neighbours;
  const int last = std::min(stretch.line + lines.reach, lines.count - 1);
  for (int line = std::max(stretch.line - lines.reach, 0); line <= last; ++line) {
    for (const int slot : slots) {
      for (int e = 0; e < equations_.unknowns; ++e) {
        neighbours.columns.push_back(column(line, slot, e));
        neighbours.images.push_back(&slots_[slot].images[line % colours_ * equations_.unknowns + e][stretch.start]);
      }
    }
  }
  return neighbours;
}

std::vector<double> Subspace::products(const float* column, const Neighbours& neighbours, int cells) const {
  std::vector<double> result(neighbours.images.size());
  with_best_isa([&](auto isa) {
    kernels::inner_products<isa>(column, neighbours.images.data(), static_cast<int>(result.size()),
                                 cells * equations_.unknowns, result.data());
  });
  return result;
}

void Subspace::take_products(int slot) {
  for (const Packing::Stretch& stretch : packing_.stretches()) {
    // A new column leaves the list once it has met all that are in it, so each pair is counted once.
    Neighbours rest = neighbours_of(stretch);
    for (std::size_t k = rest.columns.size(); k-- > 0;) {
      const int added = rest.columns[k];
      if (slot_of(added) != slot) continue;
      const std::vector<double> found = products(rest.images[k], rest, stretch.cells);
      for (std::size_t m = 0; m < found.size(); ++m) own_.product(added, rest.columns[m]) += found[m];
      rest.columns.erase(rest.columns.begin() + k);
      rest.images.erase(rest.images.begin() + k);
    }
  }
}

void Subspace::combine(std::span<const double> weights, Vec result) {
  std::vector<const float*> parts;
  std::vector<double> factors;
  for (const Packing::Stretch& stretch : packing_.stretches()) {
    for (int e = 0; e < equations_.unknowns; ++e) {
      const int start = stretch.start + e * stretch.cells;
      parts.clear();
      factors.clear();
      for (const int slot : held_) {
        if (weights[column(stretch.line, slot, e)] == 0) continue;
        parts.push_back(&slots_[slot].correction[start]);
        factors.push_back(weights[column(stretch.line, slot, e)]);
      }
      with_best_isa([&](auto isa) {
        kernels::weighted_sum<isa>(parts.data(), factors.data(), static_cast<int>(parts.size()), stretch.cells,
                                   &packed_sum_[start]);
      });
    }
  }
  packing_.unpack(packed_sum_, result);
  if (equations_.variables) equations_.variables->to_unknowns(result);
}

double Subspace::minimise(Vec residual, Vec move) {
  packing_.pack(residual, packed_residual_);
  NormalEquations all = own_;
  for (const Packing::Stretch& stretch : packing_.stretches()) {
    const Neighbours neighbours = neighbours_of(stretch);
    const std::vector<double> found = products(&packed_residual_[stretch.start], neighbours, stretch.cells);
    for (std::size_t m = 0; m < found.size(); ++m) all.product_with_residual(neighbours.columns[m]) += found[m];
  }
  reduce(equations_.comm, all.sums(), MPI_SUM);
  const std::vector<double> weights = all.weights();
  combine(weights, move);

  // At the minimum, the square of the norm has changed by w . A^T R.
  double change = 0;
  for (int c = 0; c < all.columns(); ++c) change += weights[c] * all.product_with_residual(c);
  return std::sqrt(std::max(1 + change / std::pow(norm_of(residual), 2), 0.0));
}

double Subspace::cost() const {
  const int added = colours_ * equations_.unknowns;
  const double older = added * std::max(depth() - 1, 0);
  return (added + 1) * (probe_cost + product_cost * (older + 0.5 * added));
}

double Subspace::vectors() const {
  double columns = 1;
  for (const Slot& slot : slots_) columns += slot.images.empty() ? 0 : 1 + static_cast<double>(slot.images.size());
  return 2 + columns * sizeof(float) / sizeof(double);
}

}  // namespace steadfast
