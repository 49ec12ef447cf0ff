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

/// The error of a predicted pressure would dwarf the dynamic pressure of a flow that is slower by this factor.
constexpr double least_mach_share = 0.3;

/// Whether a state is further from a solution with free transition than the next coarser grid's would be. Collective.
bool has_misplaced_fronts(const Problem& problem) {
  constexpr double relative_residual = 3e-3;
  const Residual& residual = problem.residual;
  return problem.equations().has_free_fronts() &&
         residual.norm_at(problem.state) > relative_residual * residual.uniform_norm();
}

/// The last station, or the one before if the angle goes on in its direction: a fold may lie within the next step.
std::ptrdiff_t start_of_way(const std::vector<Station>& stations, double alpha) {
  const double here = stations.back().value;
  return std::ssize(stations) - (stations.size() > 1 && (here - stations.end()[-2].value) * (alpha - here) > 0 ? 2 : 1);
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
  path_.reset();
}

void Solver::start_from_coarser(const FlowField& field, const FlowSettings& origin) {
  start_from(field, origin);
  if (is_supersonic_anywhere(finest_)) start_ = Start::misplaced_shocks;
}

void Solver::reset() {
  finest_.reset();
  finest_.last_rate = {};
  start_ = Start::uniform;
  path_.reset();
}

Outcome Solver::solve(Observer& observer) {
  if (!stepper_) stepper_ = make_stepper({grids_, 0, ""});
  finest_.work = {};
  const bool cold = is_cold();
  const SolverSettings& settings = setup().solver;
  Driver driver(finest_, 0, {*settings.max_iterations, settings.method->patience, setup().time.steps}, observer);
  const Corrector corrector{*stepper_, driver, {!cold, setup().time.steps ? 0 : settings.tolerance}};
  const bool is_turning = start_ == Start::on_path && path_ && !setup().flow.lift;
  const std::ptrdiff_t first = is_turning ? start_of_way(path_->stations(), setup().flow.alpha) : 0;
  std::optional<Ending> ending = cold ? solve_cold(grids_, corrector, observer) : solve_warm(corrector, observer);
  finest_.residual.set_flow(setup());
  ending = without_runaway(ending, corrector, observer);
  if (ending && !setup().time.steps) {
    const double residual = driver.last().residual;
    driver.take_stock();
    ending->reason = with_advice(*ending, finest_, std::max(residual, driver.last().residual), cold);
  }
  if (!ending && !setup().time.steps) {
    if (const auto unmet = unmet_mass_flow(finest_.residual, finest_.state)) ending = Ending{Status::stopped, *unmet};
  }
  start_ = Start::given;
  if (ending) path_.reset();
  const Iteration& last = driver.last();
  const Ending end = ending.value_or(Ending{Status::converged, "tolerance reached"});
  Outcome outcome{end.status, end.reason, last.iteration, last.residual, last.forces, finest_.work};
  if (is_turning && path_) outcome.way.assign(path_->stations().begin() + first, path_->stations().end());
  return outcome;
}

std::optional<Ending> Solver::solve_warm(const Corrector& corrector, Observer& observer) {
  const std::optional<double> lift = setup().flow.lift;
  const Corrector first = lift ? before_lift_search(corrector) : corrector;
  const bool is_on_path = start_ == Start::on_path;
  std::optional<Path>& way = from_origin_ ? from_origin_ : path_;
  const double end_of_way = from_origin_ ? 1 : setup().flow.alpha;
  std::optional<Ending> ending;
  if (is_on_path && !finest_.equations().has_free_fronts()) {
    const LoggedStage stage("Finest grid");
    if (from_origin_ || !lift) ending = way->go_to(end_of_way, first);
  } else {
    if (is_on_path) way->predict(end_of_way);
    path_.reset();
    if (*setup().solver.sequencing && (start_ == Start::misplaced_shocks || has_misplaced_fronts(finest_)))
      ending = move_fronts_on_coarse_grids(grids_, observer);
    const LoggedStage stage("Finest grid");
    if (!ending) ending = first();
  }
  from_origin_.reset();
  if (ending || !lift) return ending;
  const LoggedStage stage("Finest grid");
  ending = find_lift(path(), *lift, 100 * corrector.target.tolerance, corrector);
  grids_.set_flow(with_value(setup(), Parameter::alpha, path().here().value));
  return ending;
}

std::optional<Ending> Solver::without_runaway(std::optional<Ending> ending, const Corrector& corrector,
                                              Observer& observer) {
  const bool has_an_answer = !ending || ending->status == Status::finished;
  if (!(has_an_answer || ending->cause == Ending::Cause::stall) || !has_runaway_turbulence(finest_, chord_))
    return ending;
  if (setup().time.steps) return runaway_ending();
  start_ = Start::given;
  ending = calm_runaway(finest_, corrector.stepper, corrector.driver);
  if (!ending) ending = solve_warm({corrector.stepper, corrector.driver, {true, corrector.target.tolerance}}, observer);
  return !ending && has_runaway_turbulence(finest_, chord_) ? runaway_ending() : ending;
}

void Solver::release_method() {
  stepper_.reset();
  path_.reset();
}

Path& Solver::path() {
  if (!path_) path_.emplace(finest_, in_angle(setup()), setup().flow.alpha);
  return *path_;
}

Forces Solver::slope() { return path().slope(slope_tolerance); }

void Solver::turn_to(const FlowSettings& flow) {
  path();
  FlowDefinition turned = with_value(setup(), Parameter::alpha, flow.lift ? setup().flow.alpha : flow.alpha);
  turned.flow.lift = flow.lift;
  grids_.set_flow(turned);
  finest_.residual.set_flow(with_value(setup(), Parameter::alpha, path().here().value));
  start_ = Start::on_path;
}

void Solver::come_from(const FlowField& field, const FlowSettings& origin) {
  reset();
  const FlowSettings& own = setup().flow;
  if (finest_.equations().is_gas() && own.mach < least_mach_share * origin.mach.value_or(0)) return;
  if (own.lift) grids_.set_flow(with_value(setup(), Parameter::alpha, origin.alpha));
  FlowDefinition flow = setup();
  flow.scheme = given_scheme_;
  const bool is_turned = own.mach == origin.mach && own.reynolds == origin.reynolds;
  const Family family = is_turned ? in_angle(setup()) : from_conditions(origin, flow);
  const double start = is_turned ? origin.alpha : 0;
  finest_.residual.set_flow(family.flow_at(start));
  set_state(finest_.residual, field, origin, finest_.state);
  (is_turned ? path_ : from_origin_).emplace(finest_, family, start);
  start_ = Start::on_path;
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
