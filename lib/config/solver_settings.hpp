#pragma once

#include <filesystem>
#include <optional>

#include "config/methods.hpp"

namespace steadfast {

enum class AcceleratorKind { none, dmr, sbmr, line_sbmr, anderson };
enum class DmrVariables { flow_aligned, characteristic, conserved };

enum class DirectSolver { automatic, band, mumps };
enum class SubdomainSolver { none, band, sparse };
enum class QmrVariant { tfqmr, qmrcgs };
enum class StepRule { sum, convective, geometric };
enum class Ordering { nested_dissection, minimum_degree, minimum_fill };
enum class PreconditionerMatrix { automatic, exact, first_order };
enum class CycleKind { v, w };
enum class CoarsestSolver { direct, iterative };

struct NewtonSettings {
  std::optional<double> cfl;
  std::optional<int> reuse;  ///< further steps on one factorisation; unset: while it pays
  DirectSolver lu = DirectSolver::automatic;
  Ordering ordering = Ordering::nested_dissection;
  std::optional<double> memory;  ///< GB that a factorisation may take; unset: what is free
};

struct NewtonKrylovSettings {
  std::optional<double> cfl;
  PreconditionerMatrix matrix = PreconditionerMatrix::automatic;
  SubdomainSolver subdomains = SubdomainSolver::none;
};

struct QmrSettings {
  std::optional<double> cfl;
  QmrVariant variant = QmrVariant::tfqmr;
};

struct BeamWarmingSettings {
  double cfl = 20;
  double beta = 1;
  StepRule time_step = StepRule::geometric;
};

struct LineGaussSeidelSettings {
  double cfl = 5;
  double max_cfl = 100;
  int reuse = 10;
  bool pentadiagonal = false;
};

struct HybridSettings {
  double orders = 2.5;
};

struct MultigridSettings {
  int levels = 3;
  CycleKind cycle = CycleKind::v;
  Method smoother = Methods::choose<method::LineGaussSeidel>();
  int steps = 2;
  CoarsestSolver coarsest = CoarsestSolver::iterative;
};

struct RungeKuttaSettings {
  std::optional<double> cfl;
  double von_neumann = 0.4;
  double beta = 1;
  bool freeze = false;
  double smoothing = 0;
  double tss = 0;
};

/// What is unset is chosen as the run goes.
struct DmrSettings {
  std::optional<int> period;
  std::optional<int> depth;
  bool consecutive = false;
  DmrVariables variables = DmrVariables::flow_aligned;
};

struct SbmrSettings {
  std::optional<int> period;
};

struct AndersonSettings {
  int period = 20;
  int depth = 16;
};

/// The section [solver], and the sections of the single methods.
struct SolverSettings {
  Method method;
  AcceleratorKind accelerator = AcceleratorKind::none;
  std::optional<bool> sequencing;  ///< unset: the method's default
  double tolerance = 1e-10;
  bool tolerance_is_given = false;
  bool error_bars = true;
  std::optional<double> accuracy;
  int max_cells = 2000000;            ///< of an adapted grid
  std::optional<int> max_iterations;  ///< unset: the method's default
  std::optional<double> max_seconds;  ///< limit on wall time
  std::filesystem::path start;

  NewtonSettings newton;
  NewtonKrylovSettings newton_krylov;
  QmrSettings qmr;
  BeamWarmingSettings beam_warming;
  LineGaussSeidelSettings line_gauss_seidel;
  HybridSettings hybrid;
  MultigridSettings multigrid;
  RungeKuttaSettings runge_kutta;
  DmrSettings dmr;
  SbmrSettings sbmr;
  SbmrSettings line_sbmr;
  AndersonSettings anderson;
};

/// The section [time]. A run is time-accurate when step and steps are set.
struct TimeSettings {
  std::optional<double> step;
  std::optional<int> steps;
  int order = 2;
};

}  // namespace steadfast
