#pragma once

#include "output/analysis_files.hpp"
#include "output/summary.hpp"
#include "run/job.hpp"
#include "run/solver.hpp"

namespace steadfast {

/// What follows a run that has converged, in the run's directory. Its members are collective.
class Analysis {
 public:
  virtual ~Analysis() = default;

  /// Of its command, and of its files NAME.json and NAME.h5.
  virtual std::string name() const = 0;

  /// Before the first step. Throws InputError if the analysis could not be made.
  virtual void prepare(const Job& job, Solver& solver, const Domain& domain) = 0;

  /// `files` is null but on the rank that writes.
  virtual void follow(const Job& job, Solver& solver, const Domain& domain, Summary summary, Manifest* files) = 0;

  /// Why a converged flow has no answer; empty if it has one.
  std::string failure;
};

class GradientAnalysis : public Analysis {
 public:
  /// Throws InputError for a name that is no functional's.
  explicit GradientAnalysis(const std::vector<std::string>& names);

  std::string name() const override { return "gradient"; }
  void prepare(const Job& job, Solver& solver, const Domain& domain) override;
  void follow(const Job& job, Solver& solver, const Domain& domain, Summary summary, Manifest* files) override;

  /// All that were asked for, or none.
  const Gradients& gradients() const { return gradients_; }

 private:
  std::vector<const Functional*> wanted_;
  Gradients gradients_;
};

/// Finds the least stable modes.
class StabilityAnalysis : public Analysis {
 public:
  /// Throws InputError if this build cannot.
  StabilityAnalysis() { require_slepc(); }

  std::string name() const override { return "stability"; }
  void prepare(const Job& job, Solver& solver, const Domain& domain) override;
  void follow(const Job& job, Solver& solver, const Domain& domain, Summary summary, Manifest* files) override;
};

}  // namespace steadfast
