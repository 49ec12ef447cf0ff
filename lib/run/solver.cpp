#include "run/solver.hpp"

#include <fmt/format.h>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "discrete/functionals/forces.hpp"
#include "discrete/functionals/surface.hpp"
#include "discrete/state/flow_field.hpp"
#include "mesh/conditions/openings.hpp"
#include "mesh/reference.hpp"
#include "solve/continuation/lift_search.hpp"
#include "solve/control/runaway.hpp"
#include "solve/multilevel/sequencing.hpp"

namespace steadfast {
namespace {

/// The slope of the forces is then right to about 1e-6 of its value, and to 3e-5 near stall.
constexpr double slope_tolerance = 3e-6;

/// A prediction is no better for a more accurate tangent.
constexpr double prediction_tolerance = 1e-2;

constexpr double least_mach_share = 0.3;

/// Whether a state is further from a solution with free transition than the next coarser grid's would be. Collective.
bool has_misplaced_fronts(const Problem& problem) {
  constexpr double relative_residual = 3e-3;
  const Residual& residual = problem.residual;
  return problem.equations().has_free_fronts() &&
         residual.norm_at(problem.state) > relative_residual * residual.uniform_norm();
}

std::string sharing_text(const Partition& partition, int ranks) {
  if (const std::optional<Index>& along = partition.arrangement())
    return fmt::format("{}x{} ranks", (*along)[0], (*along)[1]);
  std::vector<int> cells(ranks);
  for (const Piece& piece : partition.pieces()) cells[piece.rank] += piece.box.size();
  return fmt::format("{} ranks with {} to {} cells each", ranks, std::ranges::min(cells), std::ranges::max(cells));
}

}  // namespace

Solver::Solver(MPI_Comm comm, const Case& setup, const Domain& domain)
    : Solver(comm, setup, with_defaults(setup, domain), domain) {}

Solver::Solver(MPI_Comm comm, const Case& given, const Case& in_effect, const Domain& domain)
    : given_scheme_(given.scheme),
      given_cfl_(given.solver.runge_kutta.cfl),
      idle_options_(steadfast::idle_options(given)),
      input_warnings_(input_warnings_about(given, domain)),
      chord_(effective_chord(given, domain)),
      span_of_walls_(span_of_walls(domain, given.flow.alpha)),
      wall_paths_(domain),
      turns_the_flow_(turns_the_flow(domain)),
      grids_(comm, in_effect, domain, levels_wanted(in_effect), levels_for_error_bars(in_effect)),
      finest_(grids_[0]),
      stepper_(make_stepper({grids_, 0, ""})) {}

std::vector<std::string> Solver::description() const {
  const auto text = [&](const char* key) { return option_text(setup(), key); };
  const Partition& partition = finest_.layout.partition;
  std::string scheme = text("scheme.flux") + " flux";
  if (setup().scheme.flux->upwind) {
    scheme += setup().scheme.order == 1 ? ", first order" : ", MUSCL, limiter " + text("scheme.limiter");
  }
  if (finest_.equations().stream().constants.is_low_mach()) scheme += ", scaled for a low Mach number";
  if (finest_.equations().stream().vortex) scheme += ", point vortex";
  std::string method = text("solver.method");
  if (setup().solver.accelerator != AcceleratorKind::none) method += " with " + text("solver.accelerator");
  if (grids_.levels() > 1) method += fmt::format(", {} grids", grids_.levels());
  if (const int ranks = size_of(finest_.layout.comm); ranks > 1) method += ", " + sharing_text(partition, ranks);
  std::vector<std::string> lines{"scheme: " + scheme, "method: " + method};
  if (given_scheme_.flux != setup().scheme.flux) {
    lines.push_back(
        fmt::format("note: scaled for a low Mach number, {} is the flux {}; scheme.low-mach = false keeps it",
                    given_scheme_.flux->name, setup().scheme.flux->name));
  }
  if (const std::optional<double> given = given_cfl_, used = setup().solver.runge_kutta.cfl;
      given && used && *given != *used)
    lines.push_back(
        fmt::format("note: runge-kutta.cfl {} suits the central flux; this upwind one takes {:.3g}", *given, *used));
  return lines;
}

void Solver::start_from(const FlowField& field, const FlowSettings& origin) {
  if (setup().flow.lift) grids_.set_flow(with_value(setup(), Parameter::alpha, origin.alpha));
  set_state(finest_.residual, field, origin, finest_.state);
  const FlowSettings& flow = setup().flow;
  const bool goes_on = setup().time.step && setup().time.order > 1 && origin.fluid == flow.fluid &&
                       origin.solved_model() == flow.solved_model() && origin.mach == flow.mach &&
                       origin.alpha == flow.alpha;
  finest_.last_rate = goes_on ? vector_of(finest_.residual, field.rates) : OwnedVec();
  finest_.last_step = field.last_step;
  // Without viscosity a boundary layer is a sheet of vorticity that is slow to leave, and a separated one may stay.
  const bool is_misleading = origin.model->viscous && !flow.model->viscous && !setup().time.step;
  start_ = is_misleading ? Start::uniform : Start::given;
  tangent_of_.reset();
}

void Solver::start_from_coarser(const FlowField& field, const FlowSettings& origin) {
  start_from(field, origin);
  if (is_supersonic_anywhere(finest_)) start_ = Start::misplaced_shocks;
}

void Solver::reset() {
  finest_.reset();
  finest_.last_rate = {};
  start_ = Start::uniform;
  tangent_of_.reset();
}

Outcome Solver::solve(Observer& observer) {
  if (!stepper_) stepper_ = make_stepper({grids_, 0, ""});
  finest_.work = {};
  tangent_of_.reset();
  const bool cold = is_cold();
  const bool sequenced = *setup().solver.sequencing && grids_.levels() > 1 &&
                         (cold || start_ == Start::misplaced_shocks || has_misplaced_fronts(finest_));
  const auto sequence = cold ? solve_coarse_grids : move_fronts_on_coarse_grids;
  const std::optional<Ending> interruption = sequenced ? sequence(grids_, observer) : std::nullopt;

  const LoggedStage stage("Finest grid");
  const SolverSettings& settings = setup().solver;
  const Limits limits{interruption ? 0 : *settings.max_iterations, settings.method->patience, setup().time.steps};
  Driver driver(finest_, 0, limits, observer);
  const Target target{sequenced || !cold, setup().time.steps ? 0 : settings.tolerance, 0, cold};
  std::optional<Ending> ending = solve_finest(driver, target);
  if (ending && !setup().time.steps) ending->reason = with_advice(*ending, finest_, driver.last().residual, cold);
  if (ending && interruption) ending = interruption;
  if (!ending && !setup().time.steps) {
    if (const auto unmet = unmet_mass_flow(finest_.residual, finest_.state)) ending = Ending{Status::stopped, *unmet};
  }
  start_ = ending ? Start::given : Start::converged;
  const Iteration& last = driver.last();
  const Ending end = ending.value_or(Ending{Status::converged, "tolerance reached"});
  return {end.status, end.reason, last.iteration, last.residual, last.forces, finest_.work};
}

std::optional<Ending> Solver::solve_finest(Driver& driver, const Target& target) {
  const Site site{grids_, 0, ""};
  std::optional<Ending> ending = solve_at_angle_or_lift(site, *stepper_, driver, target);
  const bool has_an_answer = !ending || ending->status == Status::finished;
  if (!(has_an_answer || ending->cause == Ending::Cause::stall) || !has_runaway_turbulence(finest_, chord_))
    return ending;
  if (setup().time.steps) return runaway_ending();
  ending = calm_runaway(finest_, *stepper_, driver);
  if (!ending) ending = solve_at_angle_or_lift(site, *stepper_, driver, {true, target.tolerance});
  return !ending && has_runaway_turbulence(finest_, chord_) ? runaway_ending() : ending;
}

void Solver::release_method() { stepper_.reset(); }

void Solver::prepare_slopes() {
  if (!tangent_) tangent_.emplace(finest_);
}

Forces Solver::slope(Parameter parameter) {
  if (tangent_of_ == parameter) return slope_;
  prepare_slopes();
  slope_ = tangent_->solve(parameter, slope_tolerance);
  if (!tangent_->is_accurate()) slope_.values.fill(NAN);
  tangent_of_ = parameter;
  return slope_;
}

void Solver::move_to(Parameter parameter, double value) {
  // The error of a predicted pressure would dwarf a much slower flow's dynamic pressure.
  if (parameter == Parameter::mach && value < least_mach_share * value_of(setup(), parameter)) start_ = Start::uniform;
  if (start_ == Start::converged) {
    prepare_slopes();
    if (tangent_of_ != parameter) tangent_->solve(parameter, prediction_tolerance);
    if (std::exchange(moved_along_, parameter) != parameter) predictor_.forget();
    if (tangent_->is_accurate()) {
      const OwnedVec change =
          predictor_.step(value_of(setup(), parameter), value, finest_.state, tangent_->direction());
      move_along(finest_, change, 1);
    }
    start_ = Start::given;
  }
  FlowDefinition moved = with_value(setup(), parameter, value);
  moved.scheme = given_scheme_;
  grids_.set_flow(FlowEquations(moved, finest_.layout.segments).definition());
  tangent_of_.reset();
  finest_.last_rate = {};
  if (is_cold()) reset();
}

FlowField Solver::field() const {
  FlowField field = field_of(finest_.residual, finest_.state);
  if (finest_.last_rate != nullptr) {
    field.last_step = finest_.last_step;
    field.rates = arrays_of(finest_.residual, finest_.last_rate);
  }
  return field;
}

Surface Solver::surface() const {
  Surface surface = surface_of(finest_.residual, finest_.state);
  wall_paths_.orient_friction(surface, setup().flow.alpha);
  return surface;
}

Backflow Solver::backflow() const {
  if (!turns_the_flow_ || finest_.residual.is_closed()) return backflow_of(finest_.residual, finest_.state);
  constexpr double slenderness = 0.1;  // of a usual bubble
  const double length = reduced(finest_.layout.comm, wall_paths_.separated_length(surface()), MPI_MAX);
  return {length, slenderness * length};
}

std::optional<SurfacePair> Solver::transition() const {
  if (!finest_.equations().model()->predicts_transition) return std::nullopt;
  return transition_on(surface(), span_of_walls_);
}

std::vector<BoundaryReport> Solver::boundaries() const { return boundary_reports(finest_.residual, finest_.state); }

std::vector<std::string> Solver::warnings() const {
  std::vector<std::string> warnings = input_warnings_;
  std::ranges::move(warnings_about(finest_.residual, finest_.state, chord_), std::back_inserter(warnings));
  if (finest_.equations().model()->predicts_transition)
    std::ranges::move(transition_warnings(surface(), span_of_walls_, setup().flow), std::back_inserter(warnings));
  return warnings;
}

std::optional<std::string> Solver::instability_warning() const {
  return steadfast::instability_warning(finest_.equations(), backflow().length, chord_);
}

}  // namespace steadfast
