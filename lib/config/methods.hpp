#pragma once

#include <memory>
#include <string_view>

#include "core/choice.hpp"

namespace steadfast {

class Stepper;
struct Site;

struct MethodTraits {
  enum Property {
    sequences = 1,     ///< it starts on coarser grids by default
    smooths = 2,       ///< it can be the smoother of `multigrid`
    follows_time = 4,  ///< it takes `time.step`, and its `make` then returns a stepper in time
    factors = 8        ///< it factors the whole Jacobian
  };

  std::string_view name, help;
  int max_iterations;  ///< by default
  int patience;        ///< steps without a new least residual, after which a run has stalled
  /// The measured memory of its matrices and Krylov vectors, for each cell and each entry of a block of the Jacobian.
  double block_bytes = 0;
  /// The cost of a step in evaluations of the residual, against which an accelerator weighs its own work. It is 0
  /// for the forms of Newton's method, which have no use for an accelerator.
  double step_cost = 0;
  int properties = 0;

  bool has(Property property) const { return (properties & property) != 0; }
  static std::span<const MethodTraits> of_all();
};
using Method = Choice<MethodTraits>;

/// Each method has a file in solve/methods/ that defines its `make`.
namespace method {

using enum MethodTraits::Property;
using Maker = std::unique_ptr<Stepper>(const Site& site);

struct Automatic {
  static constexpr MethodTraits traits{.name = "auto",
                                       .help = "newton-krylov, with fallbacks for flows that are hard to converge",
                                       .max_iterations = 300,
                                       .patience = 60,
                                       .block_bytes = 125,
                                       .properties = sequences | follows_time};
  static Maker make;
};
struct Newton {
  static constexpr MethodTraits traits{.name = "newton",
                                       .help = "Newton's method with a direct solver (LU factorisation)",
                                       .max_iterations = 300,
                                       .patience = 60,
                                       .block_bytes = 125,
                                       .properties = sequences | factors};
  static Maker make;
};
struct NewtonKrylov {
  static constexpr MethodTraits traits{.name = "newton-krylov",
                                       .help = "Newton's method with GMRES and a multigrid preconditioner",
                                       .max_iterations = 300,
                                       .patience = 60,
                                       .block_bytes = 125,
                                       .properties = sequences};
  static Maker make;
};
struct Qmr {
  static constexpr MethodTraits traits{.name = "qmr",
                                       .help = "Newton's method with a quasi-minimal residual (QMR) solver",
                                       .max_iterations = 1000,
                                       .patience = 150,
                                       .block_bytes = 88,
                                       .step_cost = 20,
                                       .properties = follows_time};
  static Maker make;
};
struct BeamWarming {
  static constexpr MethodTraits traits{.name = "beam-warming",
                                       .help = "Beam and Warming's implicit approximate factorisation",
                                       .max_iterations = 200000,
                                       .patience = 5000,
                                       .block_bytes = 70,
                                       .step_cost = 15,
                                       .properties = smooths | follows_time};
  static Maker make;
};
struct LineGaussSeidel {
  static constexpr MethodTraits traits{.name = "line-gauss-seidel",
                                       .help = "implicit Gauss-Seidel sweeps over the wall-normal grid lines",
                                       .max_iterations = 100000,
                                       .patience = 3000,
                                       .block_bytes = 30,
                                       .step_cost = 5,
                                       .properties = smooths};
  static Maker make;
};
struct Hybrid {
  static constexpr MethodTraits traits{.name = "hybrid",
                                       .help = "line-gauss-seidel for the initial transient, then newton",
                                       .max_iterations = 5000,
                                       .patience = 300,
                                       .block_bytes = 125,
                                       .properties = factors};
  static Maker make;
};
struct Multigrid {
  static constexpr MethodTraits traits{.name = "multigrid",
                                       .help = "nonlinear multigrid by full approximation storage (FAS)",
                                       .max_iterations = 100000,
                                       .patience = 3000,
                                       .block_bytes = 70,
                                       .step_cost = 20};
  static Maker make;
};
struct RungeKutta {
  static constexpr MethodTraits traits{.name = "runge-kutta",
                                       .help = "explicit four-stage Runge-Kutta with local time steps",
                                       .max_iterations = 2000000,
                                       .patience = 50000,
                                       .step_cost = 5,
                                       .properties = smooths};
  static Maker make;
};

using Methods = List<MethodTraits, Automatic, Newton, NewtonKrylov, Qmr, BeamWarming, LineGaussSeidel, Hybrid,
                     Multigrid, RungeKutta>;

}  // namespace method

using method::Methods;
inline std::span<const MethodTraits> MethodTraits::of_all() { return Methods::traits; }

}  // namespace steadfast
