#include "study/richardson.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/bisect.hpp"

namespace steadfast {
namespace {

// Roache's factors of safety.
constexpr double safety_with_observed_order = 1.25;
constexpr double safety_with_assumed_order = 3;

/// An observed order is believed within this of the orders that the scheme can show: its own, and 1 at a shock or a
/// singular edge. Orders from two overlapping triples of grids must agree as closely.
constexpr double order_margin = 0.5;

/// A force coefficient that changes by less does not depend on the grid.
constexpr double negligible_change = 1e-8;

double change(std::span<const GridValue> grids, int fine) { return grids[fine + 1].value - grids[fine].value; }

bool is_monotone(std::span<const GridValue> grids) { return change(grids, 0) * change(grids, 1) > 0; }

/// The p for which f0 + C h^p passes through three monotone values.
double observed_order(std::span<const GridValue> grids) {
  const double fine = std::log(grids[1].spacing / grids[0].spacing);
  const double coarse = std::log(grids[2].spacing / grids[1].spacing);
  const double ratio = change(grids, 1) / change(grids, 0);
  // The bracket is lopsided, so that no midpoint is 0, where the quotient is 0/0.
  return bisect(-31, 61, [&](double p) { return std::expm1(p * coarse) / -std::expm1(-p * fine) - ratio; });
}

GridEstimate extrapolate(std::span<const GridValue> grids, double order, double safety) {
  const double error = change(grids, 0) / (std::pow(grids[1].spacing / grids[0].spacing, order) - 1);
  GridEstimate estimate{.extrapolated = grids[0].value - error};
  if (grids[0].value != 0) estimate.gci = safety * std::abs(error / grids[0].value);
  return estimate;
}

std::string doubt_about(double order, std::span<const GridValue> grids, double formal_order) {
  if (order < 1 - order_margin || order > formal_order + order_margin) {
    return fmt::format("not yet asymptotic: the order is {:.2f}, and the scheme's is {}", order, formal_order);
  }
  if (grids.size() == 3) return "";
  const auto coarser = grids.subspan(1);
  if (is_monotone(coarser) && std::abs(observed_order(coarser) - order) <= order_margin) return "";
  return "not yet asymptotic: the coarser grids show another order";
}

}  // namespace

GridEstimate estimate_grid_error(std::span<const GridValue> grids, double formal_order, double noise) {
  const double largest = std::max(std::abs(change(grids, 0)), grids.size() == 2 ? 0 : std::abs(change(grids, 1)));
  if (largest <= std::min(noise, negligible_change))
    return {.extrapolated = grids[0].value, .gci = 0, .asymptotic = true};
  if (largest <= noise) return {.note = "the changes are within the iteration error: tighten solver.tolerance"};
  if (grids.size() == 2) {
    GridEstimate estimate = extrapolate(grids, formal_order, safety_with_assumed_order);
    estimate.note = fmt::format("two grids show no order, so the scheme's, {}, is assumed", formal_order);
    return estimate;
  }
  if (!is_monotone(grids)) return {.monotone = false, .note = "not monotone, so there is no estimate"};

  const double order = observed_order(grids);
  if (order < 1e-6) return {.order = order, .note = "not yet asymptotic: the changes do not shrink with the spacing"};
  GridEstimate estimate = extrapolate(grids, order, safety_with_observed_order);
  estimate.order = order;
  estimate.note = doubt_about(order, grids, formal_order);
  estimate.asymptotic = estimate.note.empty();
  return estimate;
}

}  // namespace steadfast
