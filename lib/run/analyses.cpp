#include "run/analyses.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/text.hpp"
#include "discrete/state/flow_field.hpp"
#include "run/memory_need.hpp"

namespace steadfast {
namespace {

/// Modes beyond these are left to the file.
constexpr std::size_t most_modes_shown = 8;

/// A flow that is solved more loosely may have a derivative or a growth rate of the wrong sign.
constexpr double loosest_tolerance = 1e-6;

void require_analysable(const Case& setup, const std::string& name) {
  if (setup.time.step) throw InputError("the command {} is about a steady state: leave out time.step", name);
  if (setup.solver.tolerance > loosest_tolerance)
    throw InputError("the {} needs a converged flow: lower solver.tolerance to {:g} or less", name, loosest_tolerance);
}

/// Shows a search for modes.
class SearchObserver : public QuietObserver {
 public:
  using QuietObserver::QuietObserver;

  void note(const std::string& text) override {
    job().console.line(fmt::format("  {}; {}", text, duration_text(std::exchange(clock_, {}).seconds())));
  }

 private:
  Stopwatch clock_;
};

void show(const Console& console, const Gradients& gradients) {
  console.line("\n             value  d/dalpha (deg)         d/dMach     d/dReynolds  seconds");
  for (const auto& [name, gradient] : gradients) {
    console.line(fmt::format("  {} {:13.8f} {:15.7e} {:15.7e} {:15.7e} {:8.2f}", name, gradient.value, gradient.alpha,
                             gradient.mach, gradient.reynolds, gradient.seconds));
  }
}

void show(const Console& console, const Spectrum& spectrum) {
  if (!spectrum.modes.empty()) console.line("\n  mode        growth         omega      Strouhal");
  for (std::size_t k = 0; k < std::min(spectrum.modes.size(), most_modes_shown); ++k) {
    const Mode& mode = spectrum.modes[k];
    console.line(fmt::format("{:6} {:13.6f} {:13.6f} {:13.6f}", k + 1, mode.growth, mode.omega,
                             mode.omega / (2 * std::numbers::pi)));
  }
  console.line();
  const std::string range = fmt::format("omega from 0 to {:.3g}", spectrum.max_omega);
  if (spectrum.is_unstable()) {
    console.paragraph(
        fmt::format("the steady state is UNSTABLE, so the real flow does not stay in it (searched: {})", range));
  } else if (spectrum.doubt.empty()) {
    console.paragraph(fmt::format("the steady state is stable: no mode with {} grows", range));
  }
  for (const std::string& warning : spectrum.warnings) console.warn(warning);
}

}  // namespace

GradientAnalysis::GradientAnalysis(const std::vector<std::string>& names) {
  std::string known;
  for (const Functional& functional : functionals)
    known += fmt::format("{}{}", known.empty() ? "" : ", ", functional.name);
  for (const std::string& name : names) {
    const Functional* functional = functional_named(name);
    if (functional == nullptr) throw InputError("there are gradients of {}, and not of '{}'", known, excerpt(name));
    if (std::ranges::count(wanted_, functional) == 0) wanted_.push_back(functional);
  }
  if (names.empty()) throw InputError("name at least one of {}", known);
}

void GradientAnalysis::prepare(const Job& job, Solver& solver, const Domain& domain) {
  require_analysable(solver.setup(), name());
  if (std::ranges::none_of(domain.segments, [](const Segment& segment) { return segment.condition->is_wall; }))
    throw InputError("this grid has no wall, so it has no forces to differentiate");
  require_memory_for_adjoint(solver.problem().layout, job.free_bytes());
  const Adjoint for_its_options(solver.problem());
}

void GradientAnalysis::follow(const Job& job, Solver& solver, const Domain& domain, Summary summary, Manifest* files) {
  const LoggedStage stage("Adjoint");
  const Stopwatch shared_clock;
  Adjoint adjoint(solver.problem());
  adjoint.linearise();
  const double shared_seconds = shared_clock.seconds();
  Gradients found;
  for (const Functional* functional : wanted_) {
    if (const auto reason = job.interruption(summary.setup.solver.max_seconds)) {
      failure = "stopped before the gradients were found: " + *reason;
      return;
    }
    const Stopwatch clock;
    std::optional<ForceGradient> gradient = adjoint.gradient(*functional, domain);
    if (!gradient) {
      failure = fmt::format("the adjoint of {} did not converge, so there are no gradients; try -adjoint_pc_type lu",
                            functional->name);
      return;
    }
    gradient->seconds = reduced(job.comm, shared_seconds + clock.seconds(), MPI_MAX);
    found.emplace_back(functional->name, std::move(*gradient));
  }
  gradients_ = std::move(found);
  if (!summary.setup.output.has_files()) return;
  on_root(job.comm, [&] { write_gradients(*files, summary.blocks, gradients_); });
  show(job.console, gradients_);
  if (summary.setup.flow.lift) job.console.line("the derivatives are at this angle, and do not keep the lift");
  job.console.line("gradients in " + (summary.setup.output.directory / "gradient.json").string() + " and gradient.h5");
}

void StabilityAnalysis::prepare(const Job& /*job*/, Solver& solver, const Domain& /*domain*/) {
  require_analysable(solver.setup(), name());
  const Stability for_its_memory(solver.problem(), solver.setup().stability, solver.chord());
}

void StabilityAnalysis::follow(const Job& job, Solver& solver, const Domain& /*domain*/, Summary summary,
                               Manifest* files) {
  const LoggedStage stage("Stability");
  job.console.line("\nseeking the least stable modes, in the stream's speed over reference.length");
  SearchObserver observer(job, summary.setup.solver.max_seconds);
  Spectrum spectrum =
      Stability(solver.problem(), summary.setup.stability, solver.chord()).search(solver.backflow(), observer);
  if (!spectrum.is_unstable() && !spectrum.doubt.empty())
    failure = "the stability is undecided, since " + spectrum.doubt;
  if (spectrum.is_unstable() && !spectrum.doubt.empty()) {
    spectrum.warnings = {"there may be a faster mode, since " + spectrum.doubt};
  } else if (!spectrum.is_unstable() && solver.instability_warning()) {
    spectrum.warnings = {"much of the flow is separated, and a coarse grid damps its modes; confirm on a finer grid"};
  }
  std::ranges::copy(spectrum.warnings, std::back_inserter(summary.warnings));
  for (Mode& mode : spectrum.modes) {
    for (FlowField& part : mode.shape) part = whole_field(job.comm, part);
  }
  // An earlier search that is still here is one of this flow.
  const std::filesystem::path file = summary.setup.output.directory / "stability.json";
  const bool yields = files != nullptr && (spectrum.is_interrupted || !failure.empty()) && has_verdict(file);
  on_root(job.comm, [&] {
    if (!yields) write_spectrum(*files, summary.blocks, spectrum);
    files->write("summary.json", summary_json(summary));
  });
  show(job.console, spectrum);
  job.console.line(fmt::format("{} in {} and stability.h5", yields ? "the modes of the earlier search stay" : "modes",
                               file.string()));
}

}  // namespace steadfast
