#pragma once

#include <memory>
#include <string_view>

#include "core/choice.hpp"

namespace steadfast {

class Stepper;
struct Site;

struct MethodTraits {
  enum Property {
    sequences = 1,  ///< it starts on coarser grids by default
    smooths = 2,    ///< it can be the smoother of `multigrid`
    follows_time = 4
  };

  std::string_view name, help;
  int max_iterations;  ///< by default
  int patience;        ///< steps without a new least residual, after which a run has stalled
  /// The cost of a step in evaluations of the residual, against which an accelerator weighs its own work. It is 0
  /// for the forms of Newton's method, which have no use for an accelerator.
  double step_cost;
  int properties;

  bool has(Property property) const { return (properties & property) != 0; }
  static std::span<const MethodTraits> of_all();
};
using Method = Choice<MethodTraits>;

/// Each method has a file in solve/methods/ that defines its `make`.
namespace method {

using enum MethodTraits::Property;
using Maker = std::unique_ptr<Stepper>(const Site& site);

struct Automatic {
  static constexpr MethodTraits traits{"auto", "Newton-Krylov with line multigrid", 300, 60, 0, sequences};
  static Maker make;
};
struct Newton {
  static constexpr MethodTraits traits{"newton", "Newton's method with a direct solver", 300, 60, 0, sequences};
  static Maker make;
};
struct NewtonKrylov {
  static constexpr MethodTraits traits{"newton-krylov", "GMRES on the exact Jacobian", 300, 60, 0, sequences};
  static Maker make;
};
struct Qmr {
  static constexpr MethodTraits traits{"qmr", "quasi-minimal residuals", 1000, 150, 20, follows_time};
  static Maker make;
};
struct BeamWarming {
  static constexpr MethodTraits traits{"beam-warming",        "approximate factorisation", 200000, 5000, 15,
                                       smooths | follows_time};
  static Maker make;
};
struct LineGaussSeidel {
  static constexpr MethodTraits traits{"line-gauss-seidel", "vertical line sweeps", 100000, 3000, 5, smooths};
  static Maker make;
};
struct Hybrid {
  static constexpr MethodTraits traits{"hybrid", "line Gauss-Seidel, then a direct solver", 5000, 300, 0, 0};
  static Maker make;
};
struct Multigrid {
  static constexpr MethodTraits traits{"multigrid", "full approximation storage", 100000, 3000, 20, 0};
  static Maker make;
};
struct RungeKutta {
  static constexpr MethodTraits traits{"runge-kutta", "four-stage Runge-Kutta", 2000000, 50000, 5, smooths};
  static Maker make;
};

using Methods = List<MethodTraits, Automatic, Newton, NewtonKrylov, Qmr, BeamWarming, LineGaussSeidel, Hybrid,
                     Multigrid, RungeKutta>;

}  // namespace method

using method::Methods;
inline std::span<const MethodTraits> MethodTraits::of_all() { return Methods::traits; }

}  // namespace steadfast
