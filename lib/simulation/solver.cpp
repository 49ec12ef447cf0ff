#include "simulation/solver.hpp"

#include <fmt/core.h>

#include "analysis/lift_search.hpp"
#include "analysis/predictor.hpp"
#include "analysis/tangent.hpp"
#include "analysis/warnings.hpp"
#include "config/table.hpp"
#include "discrete/loads/forces.hpp"
#include "discrete/state/flow_field.hpp"
#include "solve/control/stopping_rule.hpp"
#include "solve/methods/methods.hpp"
#include "solve/multilevel/sequencing.hpp"

namespace steadfast {
namespace {

/// The slope of the forces is then right to about 1e-6 of its value, and to 3e-5 near stall.
constexpr double slope_tolerance = 3e-6;

}  // namespace

struct Solver::Parts {
  enum class Start { uniform, given, converged };

  Parts(MPI_Comm comm, const Case& given, const Domain& domain)
      : limiter(given.scheme.limiter),
        given_cfl(given.solver.runge_kutta.cfl),
        grids(comm, settled(given), domain, levels_wanted(settled(given))),
        method(entry_of(setup().solver.method)),
        stepper(make_stepper({grids, 0, ""})) {}

  Problem& finest() { return grids[0]; }
  const Case& setup() const { return grids[0].grid.setup(); }

  LimiterKind limiter;  ///< as given, since `auto` depends on the Mach number
  std::optional<double> given_cfl;
  Hierarchy grids;
  const MethodEntry& method;
  std::unique_ptr<Stepper> stepper;
  Start start = Start::uniform;
  std::optional<Tangent> tangent;
  std::optional<Parameter> tangent_of;  ///< set while the tangent belongs to the state
  Forces slope;
  Predictor predictor;
  std::optional<Parameter> moved_along;
};

Solver::Solver(MPI_Comm comm, const Case& setup, const Domain& domain)
    : parts_(std::make_unique<Parts>(comm, setup, domain)) {}

Solver::~Solver() = default;

const Case& Solver::setup() const { return parts_->setup(); }

std::vector<std::string> Solver::description() const {
  const auto text = [&](const char* key) { return option_text(setup(), key); };
  const Partition& partition = parts_->finest().grid.partition();
  std::string scheme = text("scheme.flux") + " flux";
  if (setup().scheme.flux != FluxKind::central) {
    scheme += setup().scheme.order == 1 ? ", first order" : ", MUSCL, limiter " + text("scheme.limiter");
  }
  std::string method = fmt::format("{} ({})", text("solver.method"), parts_->method.summary);
  if (setup().solver.accelerator != AcceleratorKind::none) method += " with " + text("solver.accelerator");
  if (parts_->grids.levels() > 1) method += fmt::format(", {} grids", parts_->grids.levels());
  if (partition.pieces(0) * partition.pieces(1) > 1)
    method += fmt::format(", {}x{} ranks", partition.pieces(0), partition.pieces(1));
  std::vector<std::string> lines{"scheme: " + scheme, "method: " + method};
  if (const std::optional<double> given = parts_->given_cfl, used = setup().solver.runge_kutta.cfl;
      given && used && *given != *used)
    lines.push_back(
        fmt::format("note: runge-kutta.cfl {} suits the central flux; this upwind one takes {:.3g}", *given, *used));
  return lines;
}

void Solver::start_from(const FlowField& field, const FlowSettings& origin) {
  if (setup().flow.lift) parts_->grids.set_flow(with_value(setup(), Parameter::alpha, origin.alpha));
  set_state(parts_->finest().grid, field, origin, parts_->finest().state);
  parts_->start = Parts::Start::given;
  parts_->tangent_of.reset();
}

void Solver::reset() {
  parts_->finest().grid.set_uniform(parts_->finest().state);
  parts_->start = Parts::Start::uniform;
  parts_->tangent_of.reset();
}

Outcome Solver::solve(Observer& observer) {
  Parts& parts = *parts_;
  Problem& problem = parts.finest();
  problem.work = {};
  parts.tangent_of.reset();
  const bool cold = parts.start == Parts::Start::uniform;
  const bool sequenced = cold && *setup().solver.sequencing && parts.grids.levels() > 1;
  const std::optional<Ending> interruption =
      sequenced ? solve_coarse_grids(parts.grids, parts.method, observer) : std::nullopt;

  const LoggedStage stage("Finest grid");
  Watch watch(problem, 0, {interruption ? 0 : *setup().solver.max_iterations, parts.method.patience}, observer);
  std::optional<Ending> ending =
      setup().flow.lift
          ? search_for_lift(parts.grids, 0, *parts.stepper, watch, sequenced || !cold)
          : watch.run(*parts.stepper, sequenced || !cold, setup().time.steps ? 0 : setup().solver.tolerance);
  if (ending && interruption) ending = interruption;
  parts.start = ending ? Parts::Start::given : Parts::Start::converged;
  problem.grid.load(problem.state);
  const Iteration& last = watch.last();
  const Ending end = ending.value_or(Ending{Status::converged, "tolerance reached"});
  return {end.status, end.reason, last.iteration, last.residual, last.forces, problem.work};
}

void Solver::prepare_slopes() {
  if (!parts_->tangent) parts_->tangent.emplace(parts_->finest());
}

Forces Solver::slope(Parameter parameter) {
  Parts& parts = *parts_;
  if (parts.tangent_of == parameter) return parts.slope;
  prepare_slopes();
  parts.slope = parts.tangent->solve(parameter, slope_tolerance);
  if (!parts.tangent->is_accurate()) parts.slope = {NAN, NAN, NAN, NAN, NAN};
  parts.tangent_of = parameter;
  return parts.slope;
}

void Solver::move_to(Parameter parameter, double value) {
  Parts& parts = *parts_;
  if (parts.start == Parts::Start::converged) {
    slope(parameter);
    if (std::exchange(parts.moved_along, parameter) != parameter) parts.predictor.forget();
    if (parts.tangent->is_accurate()) {
      const OwnedVec change =
          parts.predictor.step(value_of(setup(), parameter), value, parts.finest().state, parts.tangent->direction());
      move_along(parts.finest(), change, 1);
    }
    parts.start = Parts::Start::given;
  }
  Case moved = with_value(setup(), parameter, value);
  moved.scheme.limiter = parts.limiter;
  parts.grids.set_flow(settled(moved));
  parts.tangent_of.reset();
  if (parts.start == Parts::Start::uniform) reset();
}

FlowField Solver::field() const { return field_of(parts_->finest().grid, parts_->finest().state); }

std::vector<SurfacePoint> Solver::surface() const {
  parts_->finest().grid.load(parts_->finest().state);
  return surface_of(parts_->finest().grid);
}

std::vector<std::string> Solver::warnings() const {
  parts_->finest().grid.load(parts_->finest().state);
  return doubts_about(parts_->finest().grid);
}

}  // namespace steadfast
