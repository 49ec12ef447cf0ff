#pragma once

#include "analysis/diagnostics/diagnostics.hpp"
#include "analysis/stability/eigenvalues.hpp"

namespace steadfast {

/// Rates and frequencies are in the free stream's speed over the reference length.
struct Mode {
  double growth = 0;
  double omega = 0;
  /// The real and the imaginary part of its disturbance of this rank's cells. Its largest velocity is 1, and is real.
  std::array<FlowField, 2> shape{};
};

struct Spectrum {
  std::vector<Mode> modes;  ///< the least stable first
  double max_omega = 0;     ///< up to which the search has been made
  std::string doubt{};      ///< why a growing mode may have been missed; empty if there is no such reason
  bool is_interrupted = false;
  std::vector<std::string> warnings{};  ///< why the real flow may be unsteady although no mode grows

  bool is_unstable() const { return !modes.empty() && modes.front().growth > 0; }
};

/// The linear stability of a problem's steady state. Collective.
class Stability {
 public:
  /// The frequencies that matter follow from `chord`. Throws InputError if the analysis cannot be made.
  Stability(Problem& problem, const StabilitySettings& settings, double chord);

  /// At the problem's present state, which must have converged. The observer gets a note on each band of frequencies.
  Spectrum search(const Backflow& backflow, Observer& observer);

 private:
  double shedding_omega(const Backflow& backflow) const;
  std::array<FlowField, 2> fields_of(const Eigenpair& mode) const;

  Problem& problem_;
  StabilitySettings settings_;
  double length_;  ///< the reference length
  double chord_;
  double base_omega_;  ///< the speed of the flow over the chord
  Resolvent resolvent_;
};

}  // namespace steadfast
