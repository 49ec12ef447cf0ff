#include <nlohmann/json.hpp>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "run/case_identity.hpp"
#include "run/run.hpp"
#include "study/maximum_lift.hpp"
#include "study/studies.hpp"

namespace steadfast {
namespace {

/// Until the other points are done, an attempt at a point may take this share of its method's limit on iterations.
/// Passing two folds seldom takes more.
constexpr double share_of_first_try = 0.7;

bool may_be_stalled(const Case& point) {
  return point.flow.model->viscous && !point.flow.lift && std::abs(point.flow.alpha) > attached_angle;
}

/// The state near stall depends on the angles at which the polar has begun or turned back since its flow was attached.
class Approach {
 public:
  /// Takes the next point, and returns those angles as a text.
  std::string up_to(const Case& point) {
    const double alpha = point.flow.alpha;
    const bool is_first = std::isnan(last_), turns_back = (alpha - last_) * direction_ < 0;
    if (is_first || turns_back) text_ += fmt::format("/{}", is_first ? alpha : last_);
    if (!may_be_stalled(point) || (!is_first && (!was_stalled_ || alpha * last_ < 0))) text_.clear();
    if (alpha != last_) direction_ = is_first ? 0 : alpha - last_;
    last_ = alpha;
    was_stalled_ = may_be_stalled(point);
    return text_;
  }

 private:
  std::string text_;
  double last_ = NAN, direction_ = 0;
  bool was_stalled_ = false;
};

/// Solves each point from the last that has converged, and a hard one from its neighbours on both sides. Collective.
class PointSolver {
 public:
  explicit PointSolver(const std::vector<StudyRun>& points) : points_(points) {}

  CaseRecord operator()(const Job& job, std::size_t point) {
    const StudyRun& run = points_[point];
    Case setup = run.setup;
    KeptSolver::Beginning beginning{.family = "polar", .may_drop_start = true, .is_in_polar = true};
    if (!run.first_try && points_.size() > 1)
      beginning.budget = share_of_first_try * setup.solver.method->max_iterations;
    const std::optional<std::size_t> before = neighbour(point, -1), after = neighbour(point, 1);
    if (before) setup.solver.start.clear();
    // A state that was saved on the way through stall does not tell which folds it had passed.
    const bool may_pass_folds = before && (may_be_stalled(setup) || may_be_stalled(points_[*before].setup));
    if (!run.checkpoint.empty() && !run.first_try && !may_pass_folds) setup.solver.start = run.checkpoint;
    if (before && before != last_) beginning.neighbours.push_back(solution_of(*before));
    if (after && run.first_try) beginning.neighbours.push_back(solution_of(*after));
    if (before != last_) solver_ = {};

    CaseRecord record = record_of(solver_.solve(job, setup, std::move(beginning)));
    last_ = record.succeeded() ? std::optional(point) : std::nullopt;
    std::erase_if(states_, [&](const auto& entry) { return !is_beside_a_gap(entry.first); });
    if (last_ && !setup.output.has_files()) states_[point] = solver_.whole_state(job);
    return record;
  }

 private:
  std::optional<std::size_t> neighbour(std::size_t point, int step) const {
    do point += step;
    while (point < points_.size() && !points_[point].has_succeeded());
    return point < points_.size() ? std::optional(point) : std::nullopt;
  }

  bool is_beside_a_gap(std::size_t point) const {
    const auto is_gap = [&](std::size_t k) { return k < points_.size() && !points_[k].has_succeeded(); };
    return is_gap(point - 1) || is_gap(point + 1);
  }

  KeptSolver::Solution solution_of(std::size_t point) const {
    const auto found = states_.find(point);
    return {found == states_.end() ? nullptr : &found->second, points_[point].setup.output.directory / "solution.h5"};
  }

  const std::vector<StudyRun>& points_;
  KeptSolver solver_;
  std::optional<std::size_t> last_;        ///< the point whose solution that holds
  std::map<std::size_t, Restart> states_;  ///< of a polar without files
};

void require_a_use_for(Parameter parameter, const Case& setup) {
  if (setup.time.step) throw InputError("a polar is made of steady states: leave out time.step");
  if (parameter == Parameter::mach && setup.flow.fluid == Fluid::incompressible) {
    throw InputError("--mach has no effect on an incompressible flow");
  }
  if (parameter == Parameter::reynolds && !setup.flow.model->viscous) {
    throw InputError("--reynolds needs a viscous flow.model");
  }
}

std::string overview_of(Parameter parameter, const std::vector<StudyRun>& points) {
  using Json = nlohmann::ordered_json;
  std::vector<const CaseRecord*> answers;
  Json folds = Json::array();
  int rows = 0;
  for (const StudyRun& point : points) {
    if (!point.record || point.record->is_interrupted) continue;
    const CaseRecord& record = *point.record;
    for (const LiftPoint& fold : record.folds) {
      // A point that is kept from a sitting with fewer points may have passed the folds of an earlier row.
      const double before = answers.empty() ? NAN : answers.back()->number("alpha"), first = record.folds[0].alpha;
      if ((first - before) / (record.number("alpha") - before) > 0)
        folds.push_back({{"alpha", fold.alpha}, {"cl", fold.cl}, {"row", rows}});
    }
    if (record.has_answer()) answers.push_back(&record);
    ++rows;
  }
  const bool is_lift_curve = parameter == Parameter::alpha || parameter == Parameter::lift;
  const std::optional<LiftPoint> top = is_lift_curve ? maximum_lift(answers) : std::nullopt;
  const Json overview{{"points", points.size()},
                      {"missing", std::ssize(points) - rows},
                      {"cl_max", top ? top->cl : NAN},
                      {"alpha_cl_max", top ? top->alpha : NAN},
                      {"folds", folds}};
  return overview.dump(2) + "\n";
}

StudyForm form_of(const Case& setup, const Sweep& sweep, const std::vector<StudyRun>& points) {
  const std::string swept = name_of(sweep.parameter);
  std::vector<std::string> columns{"alpha", "cl", "cd", "cm", "dcl_dalpha", "converged", "iterations", "seconds"};
  if (sweep.parameter != Parameter::alpha) columns.push_back(swept);
  add_further_columns(columns, setup.flow.transition == Transition::free);
  columns.insert(columns.end(), {"warnings", "cd_pressure", "error_cl", "error_cd", "error_cm"});
  return {.name = "polar",
          .columns = columns,
          .keys =
              [&sweep, swept](int row) {
                return CaseRecord::Keys{{swept, sweep.values[row]}};
              },
          .overview = [&](const StudyCount&) { return overview_of(sweep.parameter, points); },
          .defers_failures = true};
}

}  // namespace

StudyResult run_polar(const Job& job, const Case& setup, const Sweep& sweep) {
  require_a_use_for(sweep.parameter, setup);
  const std::string swept = name_of(sweep.parameter);
  const Case first = case_at(setup, sweep.parameter, sweep.values[0]);
  Domain domain = prepare_domain(job, first, true);
  StudyResult polar;
  CaseIdentity identity;
  std::map<double, int> visits;
  Approach approach;
  for (const double value : sweep.values) {
    const Case point = case_at(setup, sweep.parameter, value);
    // Every point's case and grid are checked before any is solved.
    if (!polar.runs.empty() && may_change_grid(sweep.parameter, setup)) {
      with_defaults(point, reload_domain(job, point));
    } else {
      with_defaults(point, domain);
    }
    const int visit = ++visits[value];
    const std::string again = visit > 1 ? fmt::format("_{}", visit) : "";
    polar.runs.emplace_back(point, fmt::format("{}_{}{}", swept, value, again),
                            fmt::format("{} {:g}{}", swept, value, visit > 1 ? fmt::format(" ({})", visit) : ""),
                            broadcast(job.comm, identity.of(point)) + again + approach.up_to(point));
  }
  PointSolver solver(polar.runs);
  solve_in_turn(job, first, std::move(domain), form_of(setup, sweep, polar.runs), polar, std::ref(solver));
  polar.overview = overview_of(sweep.parameter, polar.runs);
  return polar;
}

}  // namespace steadfast
