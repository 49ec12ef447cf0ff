#include "run/display.hpp"

#include <fmt/format.h>

#include <utility>

#include "config/table.hpp"
#include "core/text.hpp"
#include "discrete/functionals/forces.hpp"
#include "mesh/describe.hpp"
#include "output/result_files.hpp"

namespace steadfast {
namespace {

/// Has a space in place of a plus sign.
std::string aligned(const std::string& number) { return number.starts_with('-') ? number : " " + number; }

void report_forces(const Console& console, const Summary& summary) {
  const Forces& forces = summary.outcome.forces;
  const ErrorBars& error = summary.error;
  if (summary.setup.flow.lift)
    console.line(fmt::format("  alpha {} degrees", aligned(with_error_bar(summary.setup.flow.alpha, error["alpha"]))));
  const auto part = [&](const char* name) { return rounded_to_bar(forces[*functional_named(name)], error["cd"]); };
  const std::string parts = fmt::format("  (pressure {}, viscous {})", part("cd_pressure"), part("cd_viscous"));
  for (const Functional& force : functionals) {
    if (force.is_tabulated)
      console.line(fmt::format("  {} {}{}", force.name, aligned(with_error_bar(forces[force], error[force.name])),
                               force.name == "cd" ? parts : ""));
  }
}

void report_transfers(const Console& console, const Summary& summary) {
  for (const auto& [name, value, range] : transfers_of(summary.boundaries)) {
    if (range == nullptr) continue;
    const bool is_mass = range->condition->is_outlet;
    console.line(fmt::format("  {} {} {} {} {}:{}", is_mass ? "mass flow" : "heat",
                             with_error_bar(value, summary.error[name]), is_mass ? "out through" : "into",
                             side_name(*range), range->begin + 1, range->end + 1));
  }
}

/// The forces on each of several bodies.
void report_bodies(const Console& console, const Summary& summary) {
  const std::vector<BoundaryReport>& boundaries = summary.boundaries;
  std::map<int, std::pair<std::string, Forces>> bodies;
  for (const BoundaryReport& boundary : boundaries) {
    if (boundary.segment.body < 0) continue;
    auto& [side, sum] = bodies.try_emplace(boundary.segment.body, side_name(boundary.segment), Forces{}).first->second;
    sum.add(boundary.forces);
  }
  if (bodies.size() < 2 || !boundaries[0].segment.names_block) return;
  for (const auto& [number, body] : bodies) {
    const auto& [side, sum] = body;
    console.line(fmt::format(
        "  body {} (with {}): cl {}, cd {}, cm {}", number + 1, side, rounded_to_bar(sum.cl(), summary.error["cl"]),
        rounded_to_bar(sum.cd(), summary.error["cd"]), rounded_to_bar(sum.cm(), summary.error["cm"])));
  }
}

void report_statistics(const Console& console, const ForceStatistics& statistics) {
  console.line(fmt::format("  from time {:g} to {:g}{}:", statistics.from, statistics.to,
                           statistics.is_settled ? "" : ", while the forces have NOT SETTLED"));
  for (const auto& [name, force] : statistics.forces) {
    console.line(fmt::format("    {} mean {: .6f}, amplitude {:.6f}{}", name, force.mean, force.amplitude,
                             force.strouhal ? fmt::format(", Strouhal number {:.4g}", *force.strouhal) : ""));
  }
}

}  // namespace

void IterationTable::begin(const std::vector<std::string>& description) {
  for (const std::string& text : description)
    text.starts_with("start: ") ? console_.line(text) : console_.paragraph(text);
}

bool IterationTable::goes_on(const Iteration& step, double seconds) noexcept {
  int stride = 1;
  for (int count = step.iteration; count >= 100; count /= 10) stride *= 10;
  if (!console_.prints() || (step.iteration % stride != 0 && seconds < shown_at_ + 1)) return true;
  if (!std::exchange(has_heading_, true)) {
    console_.line("\nlevel    step   residual          cl          cd       cfl  linear  seconds");
  }
  shown_at_ = seconds;
  console_.line(fmt::format("{:5} {:7} {:10.3e} {:11.7f} {:11.8f} {:9.3g} {:7} {:8.3f}", step.level, step.iteration,
                            step.residual, step.forces.cl(), step.forces.cd(), step.cfl, step.linear_iterations,
                            seconds));
  return true;
}

void IterationTable::note(const std::string& text) { console_.paragraph("note: " + text); }

void show_domain(const Console& console, const Domain& domain, bool interfaces) {
  console.paragraph(fmt::format("grid: {}, {}", domain.source, size_text(domain)));
  for (const std::string& side : describe(domain, interfaces)) console.paragraph("  " + side);
  for (const std::string& note : domain.notes) console.paragraph("note: " + note);
}

std::string flow_text(const Case& setup) {
  const FlowSettings& flow = setup.flow;
  std::string text = option_text(setup, "flow.fluid") + " " + option_text(setup, "flow.model");
  if (flow.transition == Transition::free)
    text += fmt::format(", free transition at {:g}% turbulence", flow.turbulence.intensity);
  if (flow.is_axisymmetric()) text += ", axisymmetric";
  if (flow.mach && flow.fluid == Fluid::compressible) text += fmt::format(", Mach {}", *flow.mach);
  text += flow.lift ? fmt::format(", lift {}", *flow.lift) : fmt::format(", alpha {} degrees", flow.alpha);
  if (flow.reynolds && flow.model->viscous) text += fmt::format(", Reynolds {:g}", *flow.reynolds);
  return text;
}

std::string ending_text(const Summary& summary) {
  const Outcome& outcome = summary.outcome;
  const std::string cost =
      fmt::format("{} {}{} and {}", outcome.iterations, summary.setup.time.step ? "step" : "iteration",
                  outcome.iterations == 1 ? "" : "s", duration_text(summary.seconds));
  switch (outcome.status) {
    case Status::converged:
      return fmt::format("converged to {:.1e} in {}", outcome.residual, cost);
    case Status::finished:
      return fmt::format("finished after {}", cost);
    case Status::stopped:
      if (summary.misses_accuracy) return fmt::format("stopped after {}: {}", cost, outcome.reason);
      return fmt::format("not converged: stopped at {:.1e} after {}: {}", outcome.residual, cost, outcome.reason);
    default:
      return fmt::format("diverged after {}: {}", cost, outcome.reason);
  }
}

void IterationTable::has_ended(const Snapshot& /*state*/, const Summary& summary) {
  const Console& console = console_;
  console.line();
  if (summary.succeeded()) console.line(ending_text(summary));
  if (summary.misses_accuracy) {
    console.line("the best answer, which is NOT AS ACCURATE as was asked:");
  } else if (summary.outcome.status == Status::stopped) {
    console.line("forces of the last step, NOT CONVERGED:");
  }
  if (summary.outcome.status != Status::diverged) {
    report_forces(console, summary);
    if (summary.statistics) report_statistics(console, *summary.statistics);
    report_bodies(console, summary);
    const auto [upper, lower] = summary.transition.value_or(SurfacePair{});
    if (upper) console.line(fmt::format("  transition at x/c {:.4f} on the upper surface", *upper));
    if (lower) console.line(fmt::format("  transition at x/c {:.4f} on the lower surface", *lower));
    report_transfers(console, summary);
    if (!summary.error.why_unknown.empty())
      console.paragraph("  there are no error bars, since " + summary.error.why_unknown);
  }
  for (const std::string& warning : summary.warnings) console.warn(warning);
  const std::filesystem::path& directory = summary.setup.output.directory;
  if (summary.has_yielded)
    return console.line("nothing was written, so the earlier results stay in " + directory.string());
  console.line("results in " + directory.string());
  if (!summary.adapted_sides.empty() && !summary.solution.empty()) {
    console.line("the adapted grid is in " + (directory / adapted_grid_file).string());
    for (const std::string& side : summary.adapted_sides) console.paragraph("  " + side);
  }
  if (!summary.displaced_to.empty())
    console.line("those of the earlier run are kept in " + summary.displaced_to +
                 (summary.succeeded() ? " until the analysis has an answer" : ""));
  const bool met_a_limit = summary.interrupted || summary.outcome.iterations == summary.setup.solver.max_iterations;
  if (summary.outcome.status == Status::stopped && met_a_limit && !summary.misses_accuracy) {
    console.line("to go on, add --solver.start " + (directory / summary.solution).string());
  } else if (summary.outcome.status == Status::diverged && !summary.solution.empty()) {
    console.line("the last valid state is in " + summary.solution);
  }
}

}  // namespace steadfast
