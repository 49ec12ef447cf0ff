#pragma once

#include "solve/implicit/steppers.hpp"

namespace steadfast {

/// Solves a step in time that is beyond Newton's method, such as the first of a turbulent flow, as a steady state is
/// solved: by continuation in pseudo-time.
class HardStepSolver {
 public:
  explicit HardStepSolver(Problem& problem)
      : problem_(problem),
        stepper_(make_implicit_stepper(problem, {.control = make_continuation(std::nullopt), .prefix = "hard_step_"})) {
  }

  /// Takes `state` to the root of R(Q) + shift Q = forcing, until `is_finished` with the defect that is left. Returns
  /// the Krylov iterations that it took.
  int solve(Vec state, OwnedVec shift, OwnedVec forcing, const std::function<bool(Vec defect)>& is_finished) {
    const OwnedVec accepted = copy_of(problem_.state);
    const OwnedVec defect = duplicate(state);
    const long iterations_before = problem_.work.linear_iterations;
    check(VecCopy(state, problem_.state));
    problem_.shift = std::move(shift);
    problem_.forcing = std::move(forcing);
    problem_.evaluate(problem_.state, defect);
    Driver driver(problem_, {.uniform_norm = norm_of(defect)});
    const auto ends = [&](const Step& /*step*/) {
      problem_.evaluate(problem_.state, defect);
      return is_finished(defect);
    };
    driver.run(*stepper_, {.most_steps = most_steps, .is_finished = ends});
    problem_.shift = {};
    problem_.forcing = {};
    check(VecCopy(problem_.state, state));
    if (state != problem_.state) check(VecCopy(accepted, problem_.state));
    return static_cast<int>(std::exchange(problem_.work.linear_iterations, iterations_before) - iterations_before);
  }

 private:
  static constexpr int most_steps = 200;

  Problem& problem_;
  std::unique_ptr<Stepper> stepper_;
};

}  // namespace steadfast
