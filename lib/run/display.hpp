#pragma once

#include <string>

#include "mesh/domain.hpp"
#include "output/summary.hpp"
#include "run/job.hpp"

namespace steadfast {

/// Shows a run. It prints a line for each of a grid's first hundred steps, then ninety for each tenfold of the count,
/// and one a second.
class IterationTable : public Watcher {
 public:
  explicit IterationTable(Console console) : console_(console) {}
  void begin(const std::vector<std::string>& description) override;
  bool goes_on(const Iteration& step, double seconds) noexcept override;
  void note(const std::string& text) override;
  /// The ending, the forces and where the files are.
  void has_ended(const Snapshot& state, const Summary& summary) override;

 private:
  Console console_;
  bool has_heading_ = false;
  double shown_at_ = 0;
};

/// The grid, its boundaries, and the notes on how the input was understood.
void show_domain(const Console& console, const Domain& domain, bool interfaces = false);

/// The flow in a line: "compressible laminar, Mach 0.5, alpha 2 degrees, Reynolds 5000".
std::string flow_text(const Case& setup);

/// "converged in 9 iterations and 0.84 s" or the like.
std::string ending_text(const Summary& summary);

}  // namespace steadfast
