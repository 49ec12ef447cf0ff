#include "steadfast/api.hpp"

#include <fmt/ranges.h>

#include <utility>

#include "api/conversions.hpp"
#include "config/command_line.hpp"
#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/petsc_options.hpp"
#include "discrete/state/flow_field.hpp"
#include "output/file.hpp"
#include "platform/guest.hpp"
#include "platform/memory.hpp"
#include "platform/processor.hpp"
#include "run/analyses.hpp"
#include "run/case_identity.hpp"
#include "run/memory_need.hpp"
#include "run/run.hpp"
#include "study/studies.hpp"

namespace steadfast {
namespace {

/// In full, but for the directory of the results.
std::string identity_anywhere(Case setup) {
  setup.output.directory.clear();
  return CaseIdentity().in_full(setup);
}

/// Equal for cases that differ only in the numbers of their free stream.
std::string family_of(Case setup) {
  FlowSettings& flow = setup.flow;
  flow.alpha = 0;
  flow.lift = flow.mach = flow.reynolds = std::nullopt;
  return setup.name + identity_anywhere(setup);
}

/// One call of the interface: it reads the case, tells the caller of each step, and collects the results of the runs.
class Call : private Watcher {
 public:
  /// `study` tells the kind of call and its own arguments from any other.
  Call(const api::Case& input, const api::Control& control, MPI_Comm comm, const std::string& study = "")
      : input_(input), control_(control), job_{comm, {}, {}, {this}, true} {
    start_mpi_as_guest();
    if (comm == MPI_COMM_NULL) throw InputError("the communicator is null");
    start_petsc(MPI_COMM_SELF);
    collectively(comm, [&] {
      petsc_words_ = sort_arguments(words_of(input)).petsc;
      require_options_files(petsc_words_);
      setup_ = case_of(input, control.directory);
    });
    job_.idle_settings = [this] { return idle_settings(); };
    if (size_of(comm) > 1) require_one_case(study);
  }

  const Job& job() const { return job_; }
  void follow_with(Analysis& analysis) { job_.analysis = &analysis; }
  const Case& setup() const { return setup_; }
  const std::vector<std::string>& petsc_words() const { return petsc_words_; }

  /// Returns what the action does, unless the caller's function has thrown meanwhile.
  template <class Action>
  auto run(const OwnOptions& options, const Action& action) {
    const PetscScope scope(options);
    auto outcome = action();
    const int failed_rank = static_cast<int>(reduced(job_.comm, callers_exception_ ? rank_of(job_.comm) : -1, MPI_MAX));
    if (callers_exception_) std::rethrow_exception(callers_exception_);
    if (failed_rank >= 0) throw std::runtime_error(fmt::format("`progress` has failed on rank {}", failed_rank));
    return outcome;
  }

  api::Result take_result(int turn = 0) { return std::move(ended_.at(turn)); }

  /// A run that was kept from before is read from its directory.
  std::vector<api::Result> results_of(const StudyResult& study) {
    std::vector<api::Result> results;
    for (const StudyRun& run : study.runs) {
      if (run.is_kept) {
        const std::filesystem::path& directory = run.setup.output.directory;
        results.push_back(result_in(broadcast(job_.comm, content_of(directory / "summary.json"))));
        results.back().directory = directory;
      } else if (run.record) {
        results.push_back(take_result(run.turn));
      }
    }
    return results;
  }

 private:
  /// Ranks that divide one grid among different cases would converge to a blend of them.
  void require_one_case(const std::string& study) const {
    const std::string own = fmt::format("{} {} {} {}", identity_anywhere(setup_), study, fmt::join(petsc_words_, " "),
                                        control_.start != nullptr) +
                            std::filesystem::weakly_canonical(control_.directory).string();
    const bool is_as_first = broadcast(job_.comm, own) == own;
    collectively(job_.comm, [&] {
      if (is_as_first) return;
      throw InputError(
          "ranks 0 and {} were given different cases or directories, but the ranks of a communicator solve one case "
          "together; to solve a case on each rank, give comm as MPI_COMM_SELF",
          rank_of(job_.comm));
    });
  }

  bool goes_on(const Iteration& step, double seconds) noexcept override {
    try {
      history_.push_back(
          {step.level, step.iteration, seconds, step.residual, step.forces.cl(), step.forces.cd(), step.time});
      is_cancelled_ = is_cancelled_ || (control_.progress && !control_.progress(history_.back()));
    } catch (...) {
      callers_exception_ = std::current_exception();
      is_cancelled_ = true;
    }
    return !is_cancelled_;
  }

  void has_ended(const Snapshot& state, const Summary& summary) override {
    api::Result result = result_in(broadcast(job_.comm, summary_json(summary)));
    if (!summary.has_yielded) result.directory = summary.setup.output.directory;
    result.history = std::exchange(history_, {});
    Surface surface{gathered(job_.comm, state.surface.faces), state.surface.columns};
    for (auto& column : surface.columns) column.second = gathered(job_.comm, column.second);
    result.surface = faces_of(surface);
    result.surface_columns = std::move(surface.columns);
    result.blocks = blocks_of(whole_field(job_.comm, state.field));
    ended_.push_back(std::move(result));
  }

  std::vector<std::string> idle_settings() const {
    std::vector<std::string> warnings;
    for (const auto& option : unread_options()) {
      if (input_.options.contains("-" + option.first)) warnings.push_back("unused PETSc option -" + option.first);
    }
    for (const auto& option : input_.options) {
      const std::string& key = option.first;
      if (key.starts_with("output.") && (control_.directory.empty() || key == "output.directory"))
        warnings.push_back(key +
                           " has no effect, since files are written only to a directory that is given to the call");
    }
    return warnings;
  }

  const api::Case& input_;
  const api::Control& control_;
  OneBlasThread one_thread_;
  Job job_;
  Case setup_;
  std::vector<std::string> petsc_words_;
  std::vector<api::Step> history_;
  std::vector<api::Result> ended_;
  bool is_cancelled_ = false;
  std::exception_ptr callers_exception_;
};

api::Result solve_with(Call& call, KeptSolver& solver, const OwnOptions& options, const api::Control& control,
                       const std::string& family) {
  std::optional<Restart> start;
  collectively(call.job().comm, [&] {
    if (control.start != nullptr) start = state_of(*control.start);
  });
  call.run(options, [&] { return solver.solve(call.job(), call.setup(), {family, start ? &*start : nullptr}); });
  api::Result result = call.take_result();
  result.notes = solver.notes();
  return result;
}

void refuse_start(const api::Control& control) {
  if (control.start != nullptr) throw InputError("a study cannot start from a result; give solver.start a file");
}

}  // namespace

api::Result api::solve(const Case& input, const Control& control, MPI_Comm comm) {
  return with_standard_errors([&] {
    Call call(input, control, comm);
    const OwnOptions options(call.petsc_words());
    KeptSolver solver;
    return solve_with(call, solver, options, control, "");
  });
}

api::Sensitivity api::gradient(const Case& input, const std::vector<std::string>& functions, const Control& control,
                               MPI_Comm comm) {
  return with_standard_errors([&] {
    Call call(input, control, comm, fmt::format("gradient {}", fmt::join(functions, ",")));
    GradientAnalysis analysis(functions);
    call.follow_with(analysis);
    const OwnOptions options(call.petsc_words());
    KeptSolver solver;
    Sensitivity found{solve_with(call, solver, options, control, ""), {}, analysis.failure};
    if (!found.flow.converged) found.reason = "the flow has not converged: " + found.flow.reason;
    for (const auto& [name, of] : analysis.gradients())
      found.gradients[name] = {of.value, of.alpha, of.mach, of.reynolds, blocks_of(of.nodes), of.seconds};
    return found;
  });
}

std::vector<api::Block> api::mesh(const Case& input) {
  return with_standard_errors([&] {
    const auto admit = [](const GridSize& size) { require_memory_to_mesh(size, false, free_memory()); };
    return blocks_of(survey_domain(case_of(input, {}), admit).blocks);
  });
}

/// The options stay with the solver that has read them.
struct api::Solver::State {
  explicit State(const std::vector<std::string>& words) : petsc_words(words), options(words) {}

  std::vector<std::string> petsc_words;
  OwnOptions options;
  KeptSolver solver;
};

api::Solver::Solver(MPI_Comm comm) : comm_(comm) {}
api::Solver::Solver(Solver&& other) noexcept = default;
api::Solver& api::Solver::operator=(Solver&& other) noexcept = default;

api::Solver::~Solver() {
  // A solver in a user's main function outlives the MPI_Finalize there.
  if (state_ && !is_petsc_running()) [[maybe_unused]]
    const State* abandoned = state_.release();
}

api::Result api::Solver::solve(const Case& input, const Control& control) {
  return with_standard_errors([&] {
    Call call(input, control, comm_);
    // While it solves, the state is not the object's, so a call from inside `progress` cannot pull it away.
    std::unique_ptr<State> state = std::move(state_);
    if (!state || state->petsc_words != call.petsc_words()) state = std::make_unique<State>(call.petsc_words());
    Result result = solve_with(call, state->solver, state->options, control, family_of(call.setup()));
    state_ = std::move(state);
    return result;
  });
}

api::Polar api::polar(const Case& input, const std::string& parameter, const std::vector<double>& values,
                      const Control& control, MPI_Comm comm) {
  return with_standard_errors([&] {
    refuse_start(control);
    if (values.empty()) throw InputError("a polar needs at least one value of {}", parameter);
    const Sweep sweep = parse_sweep(parameter_named(parameter), fmt::to_string(fmt::join(values, ",")));
    Call call(input, control, comm, fmt::format("{} {}", parameter, fmt::join(values, ",")));
    const StudyResult study =
        call.run(OwnOptions(call.petsc_words()), [&] { return run_polar(call.job(), call.setup(), sweep); });
    return Polar{call.results_of(study), study.table, study.overview};
  });
}

api::Refinement api::refine(const Case& input, int levels, const Control& control, MPI_Comm comm, int finer) {
  return with_standard_errors([&] {
    refuse_start(control);
    Call call(input, control, comm, fmt::format("levels {} {}", levels, finer));
    const StudyResult study = call.run(OwnOptions(call.petsc_words()),
                                       [&] { return run_refinement(call.job(), call.setup(), levels, finer); });
    Refinement refinement{call.results_of(study), estimates_in(study.table), study.table};
    std::ranges::reverse(refinement.runs);
    return refinement;
  });
}

}  // namespace steadfast
