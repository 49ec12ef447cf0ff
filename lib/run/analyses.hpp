#pragma once

#include "output/analysis_files.hpp"
#include "run/job.hpp"

// The analyses that follow a run. Each is given to the run as its job's analysis.
namespace steadfast {

/// Finds the gradients of some of "cd", "cl" and "cm", and writes gradient.json and gradient.h5.
class GradientAnalysis : public Analysis {
 public:
  /// Throws InputError for another name.
  GradientAnalysis(const Job& job, const std::vector<std::string>& names);

  void prepare(Solver& solver, const Domain& domain) override;
  void follow(Solver& solver, const Domain& domain, const Summary& summary) override;

  /// All that were asked for, or none.
  const Gradients& gradients() const { return gradients_; }
  /// Why a converged flow has none.
  const std::string& failure() const { return failure_; }

 private:
  const Job& job_;
  std::vector<std::pair<std::string, Coefficient>> wanted_;
  Gradients gradients_;
  std::string failure_;
};

/// Finds the least stable modes, and writes stability.json and stability.h5.
class StabilityAnalysis : public Analysis, private SearchObserver {
 public:
  /// Throws InputError if this build cannot.
  explicit StabilityAnalysis(const Job& job);

  void prepare(Solver& solver, const Domain& domain) override;
  void follow(Solver& solver, const Domain& domain, const Summary& summary) override;
  bool judges_stability() const override { return true; }

  const Spectrum& spectrum() const { return spectrum_; }

 private:
  void after(Band band, const BandSearch& found) override;
  std::optional<std::string> reason_to_stop() override;

  const Job& job_;
  std::optional<double> max_seconds_;
  Stopwatch band_clock_;
  Spectrum spectrum_;
};

}  // namespace steadfast
