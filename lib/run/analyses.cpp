#include "run/analyses.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "discrete/state/whole_field.hpp"
#include "output/file.hpp"
#include "platform/memory.hpp"
#include "platform/stop_signals.hpp"
#include "run/memory_need.hpp"
#include "run/solver.hpp"

namespace steadfast {
namespace {

/// Modes beyond these are left to the file.
constexpr std::size_t most_modes_shown = 8;

/// A flow that is solved more loosely may have a derivative or a growth rate of the wrong sign.
constexpr double loosest_tolerance = 1e-6;

void require_analysable(const Job& job, const Case& setup, const Domain& domain, const std::string& name) {
  if (setup.time.step) throw InputError("the command {} is about a steady state: leave out time.step", name);
  if (setup.solver.tolerance > loosest_tolerance)
    throw InputError("the {} needs a converged flow: lower solver.tolerance to {:g} or less", name, loosest_tolerance);
  if (!setup.output.has_files()) return;
  on_root(job.comm,
          [&] { require_replaceable_analysis(setup.output.directory, name, Inputs(setup, domain.segments)); });
}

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

GradientAnalysis::GradientAnalysis(const Job& job, const std::vector<std::string>& names) : job_(job) {
  for (const std::string& name : names) {
    if (!is_among(name, "cd cl cm"))
      throw InputError("there are gradients of cd, cl and cm, and not of '{}'", excerpt(name));
    const std::pair wanted{name, name == "cd" ? &Forces::cd : name == "cl" ? &Forces::cl : &Forces::cm};
    if (std::ranges::count(wanted_, wanted) == 0) wanted_.push_back(wanted);
  }
  if (names.empty()) throw InputError("name at least one of cd, cl and cm");
}

void GradientAnalysis::prepare(Solver& solver, const Domain& domain) {
  require_analysable(job_, solver.setup(), domain, "gradient");
  if (std::ranges::none_of(domain.segments, [](const Segment& segment) { return segment.condition->is_wall; }))
    throw InputError("this grid has no wall, so it has no forces to differentiate");
  require_memory_for_adjoint(solver.problem().layout, job_.memory ? *job_.memory : free_memory(job_.comm));
  const Adjoint for_its_options(solver.problem());
}

void GradientAnalysis::follow(Solver& solver, const Domain& domain, const Summary& summary) {
  const LoggedStage stage("Adjoint");
  const Stopwatch shared_clock;
  Adjoint adjoint(solver.problem());
  adjoint.linearise();
  const double shared_seconds = shared_clock.seconds();
  Gradients found;
  for (const auto& [name, coefficient] : wanted_) {
    if (const auto reason = interruption_of(job_, summary.setup.solver.max_seconds)) {
      failure_ = "stopped before the gradients were found: " + *reason;
      return;
    }
    const Stopwatch clock;
    std::optional<ForceGradient> gradient = adjoint.gradient(coefficient, domain);
    if (!gradient) {
      failure_ =
          fmt::format("the adjoint of {} did not converge, so there are no gradients; try -adjoint_pc_type lu", name);
      return;
    }
    gradient->seconds = reduced(job_.comm, shared_seconds + clock.seconds(), MPI_MAX);
    found.emplace_back(name, std::move(*gradient));
  }
  gradients_ = std::move(found);
  if (!summary.setup.output.has_files()) return;
  on_root(job_.comm, [&] { write_gradients(summary, gradients_); });
  show(job_.console, gradients_);
  if (summary.setup.flow.lift) job_.console.line("the derivatives are at this angle, and do not keep the lift");
  job_.console.line("gradients in " + (summary.setup.output.directory / "gradient.json").string() + " and gradient.h5");
}

StabilityAnalysis::StabilityAnalysis(const Job& job) : job_(job) { require_slepc(); }

void StabilityAnalysis::prepare(Solver& solver, const Domain& domain) {
  require_analysable(job_, solver.setup(), domain, "stability");
  const Stability for_its_memory(solver.problem(), solver.setup().stability, solver.chord());
}

void StabilityAnalysis::follow(Solver& solver, const Domain& /*domain*/, const Summary& summary) {
  const LoggedStage stage("Stability");
  max_seconds_ = summary.setup.solver.max_seconds;
  job_.console.line("\nseeking the least stable modes, in the stream's speed over reference.length");
  band_clock_ = {};
  spectrum_ = Stability(solver.problem(), summary.setup.stability, solver.chord()).search(solver.backflow(), *this);
  Summary warned = summary;
  if (spectrum_.is_unstable() && !spectrum_.doubt.empty()) {
    spectrum_.warnings = {"there may be a faster mode, since " + spectrum_.doubt};
  } else if (!spectrum_.is_unstable() && solver.instability_warning()) {
    spectrum_.warnings = {"much of the flow is separated, and a coarse grid damps its modes; confirm on a finer grid"};
  }
  std::ranges::copy(spectrum_.warnings, std::back_inserter(warned.warnings));
  for (Mode& mode : spectrum_.modes) {
    for (FlowField& part : mode.shape) part = whole_field(job_.comm, part);
  }
  on_root(job_.comm, [&] {
    write_spectrum(summary, spectrum_);
    write_atomically(summary.setup.output.directory / "summary.json", summary_json(warned));
  });
  show(job_.console, spectrum_);
  job_.console.line("modes in " + (summary.setup.output.directory / "stability.json").string() + " and stability.h5");
}

void StabilityAnalysis::after(Band band, const BandSearch& found) {
  const auto growing =
      std::ranges::count_if(found.modes, [](const Eigenpair& mode) { return mode.eigenvalue.real() > 0; });
  job_.console.line(fmt::format("  omega up to {:<8.3g} {} growing, {} decaying; {}", band.high, growing,
                                std::ssize(found.modes) - growing,
                                duration_text(std::exchange(band_clock_, {}).seconds())));
}

std::optional<std::string> StabilityAnalysis::reason_to_stop() { return interruption_of(job_, max_seconds_); }

}  // namespace steadfast
