#include "solve/implicit/hard_step.hpp"

#include "solve/implicit/steppers.hpp"

namespace steadfast {
namespace {

constexpr int most_steps = 200;

}  // namespace

HardStepSolver::HardStepSolver(Problem& problem)
    : problem_(problem),
      stepper_(make_implicit_stepper(problem, {.control = make_continuation(std::nullopt), .prefix = "hard_step_"})) {}

int HardStepSolver::solve(Vec state, OwnedVec shift, OwnedVec forcing,
                          const std::function<bool(Vec defect)>& is_finished) {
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

}  // namespace steadfast
