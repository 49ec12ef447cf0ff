#pragma once

#include <filesystem>
#include <optional>

namespace steadfast {

enum class Method {
  automatic,
  newton,
  newton_krylov,
  qmr,
  beam_warming,
  line_gauss_seidel,
  hybrid,
  multigrid,
  runge_kutta
};
enum class AcceleratorKind { none, dmr, sbmr, line_sbmr };

/// The section [solver], and the sections of the single methods.
struct SolverSettings {
  Method method = Method::automatic;
  AcceleratorKind accelerator = AcceleratorKind::none;
  std::optional<bool> sequencing;  ///< unset: the method's default
  double tolerance = 1e-10;
  std::optional<int> max_iterations;  ///< unset: the method's default
  std::optional<double> max_seconds;  ///< limit on wall time
  std::filesystem::path start;
};

/// The section [time]. A run is time-accurate when step and steps are set.
struct TimeSettings {
  std::optional<double> step;
  std::optional<int> steps;
  int order = 1;
};

}  // namespace steadfast
