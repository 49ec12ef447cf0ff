#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/petsc_options.hpp"

namespace steadfast {

/// What a run of implicit steps has done so far.
struct StepCounts {
  int steps = 0;
  int failed_steps = 0;
  int failed_linear_solves = 0;
  long residuals = 0;
  double first_norm = 0;
  double norm = 0;
  double change = HUGE_VAL;  ///< of the state in the last step that was taken, relative
};

/// The options by which a user ends a SNES. They hold for a whole run, however many solves of the SNES it takes.
class SnesLimits {
 public:
  explicit SnesLimits(const std::string& prefix)
      : prefix_(prefix),
        atol_(real_option(prefix, "-snes_atol", 0)),
        rtol_(real_option(prefix, "-snes_rtol", 0)),
        stol_(real_option(prefix, "-snes_stol", 0)),
        divergence_(real_option(prefix, "-snes_divergence_tolerance", 0)),
        most_steps_(int_option(prefix, "-snes_max_it", -1)),
        most_residuals_(int_option(prefix, "-snes_max_funcs", -1)),
        most_failures_(int_option(prefix, "-snes_max_fail", -1)),
        most_linear_failures_(int_option(prefix, "-snes_max_linear_solve_fail", -1)),
        forces_a_step_(flag_option(prefix, "-snes_force_iteration", false)) {}

  bool needs_change() const { return stol_ > 0; }

  /// The reason to end the run, if there is one.
  std::optional<std::string> reached(const StepCounts& counts) const {
    const auto met = [&](const char* name) {
      return fmt::format("{} was met before solver.tolerance", prefixed(prefix_, name));
    };
    if (counts.norm <= atol_ && (counts.steps > 0 || !forces_a_step_)) return met("-snes_atol");
    if (counts.steps > 0 && counts.norm <= rtol_ * counts.first_norm) return met("-snes_rtol");
    if (counts.change < stol_) return met("-snes_stol");
    if (divergence_ > 0 && counts.norm > divergence_ * counts.first_norm) return met("-snes_divergence_tolerance");
    if (most_steps_ >= 0 && counts.steps >= most_steps_) return met("-snes_max_it");
    if (most_residuals_ >= 0 && counts.residuals >= most_residuals_) return met("-snes_max_funcs");
    if (most_failures_ >= 0 && counts.failed_steps >= std::max(most_failures_, 1)) return met("-snes_max_fail");
    if (most_linear_failures_ >= 0 && counts.failed_linear_solves >= std::max(most_linear_failures_, 1))
      return met("-snes_max_linear_solve_fail");
    return std::nullopt;
  }

 private:
  std::string prefix_;
  double atol_, rtol_, stol_, divergence_;
  int most_steps_, most_residuals_, most_failures_, most_linear_failures_;
  bool forces_a_step_;
};

}  // namespace steadfast
