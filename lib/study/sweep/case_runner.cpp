#include "study/sweep/case_runner.hpp"

#include <cctype>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "study/ranges.hpp"

namespace steadfast {
namespace {

CaseRecord failure(const std::string& reason) {
  return {.status = "failed", .reason = reason, .numbers = {{"iterations", 0}, {"seconds", 0}}};
}

}  // namespace

void CaseRunner::require_a_runnable_case(const Job& job) {
  std::exception_ptr first_refusal;
  for (const int row : plan_.rows_beside_first()) {
    try {
      return solver_.try_out(job, plan_.case_at(row));
    } catch (const InputError&) {
      if (!first_refusal) first_refusal = std::current_exception();
    }
  }
  std::rethrow_exception(first_refusal);
}

CaseRecord CaseRunner::solve(const Job& job, int row) {
  try {
    return solve_or_throw(job, row);
  } catch (const InputError& error) {
    return failure(error.what());
  } catch (const std::exception& error) {
    // The other ranks of a group may know nothing of it, and wait for this one.
    if (size_of(job.comm) > 1 || dynamic_cast<const WriteError*>(&error) != nullptr) throw;
    return failure(dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what());
  }
}

CaseRecord CaseRunner::solve_or_throw(Job job, int row) {
  Case setup = plan_.case_at(row);
  job.fingerprint = broadcast(job.comm, fingerprint_of(setup));
  const std::string family =
      settings_.starts_cold ? ""
                            : identity_.in_full(case_at(setup, Parameter::alpha, 0)) + option_text(setup, "flow.lift");
  const std::string directory = settings_.keeps_fields ? directory_name(row, job.fingerprint) : "";
  if (settings_.keeps_fields) {
    setup.output.directory = plan_.first().output.directory / directory;
    const std::string checkpoint = broadcast(job.comm, checkpoint_of(setup.output.directory, job.fingerprint));
    if (!checkpoint.empty() && !setup.time.step) setup.solver.start = checkpoint;
  }

  require_unchanged_files(job, setup);
  CaseRecord record = record_of(solver_.solve(job, setup, {family}));
  require_unchanged_files(job, setup);
  if (!record.succeeded()) record.fingerprint = fingerprint_of_failure(plan_.case_at(row), job.fingerprint);
  record.directory = directory;
  return record;
}

/// Otherwise a result would be kept under the fingerprint of a file that it was not made from.
void CaseRunner::require_unchanged_files(const Job& job, const Case& setup) {
  try {
    collectively(job.comm, [&] { identity_.require_unchanged(setup); });
  } catch (const InputError&) {
    solver_ = {};
    throw;
  }
}

std::vector<std::string> CaseRunner::fingerprints_of(int row) {
  const Case setup = plan_.case_at(row);
  const std::string fingerprint = fingerprint_of(setup);
  return {fingerprint, fingerprint_of_failure(setup, fingerprint)};
}

bool CaseRunner::is_usable(const CaseRecord& record) const {
  if (!settings_.keeps_fields) return true;
  const OutputSettings& output = plan_.first().output;
  const std::filesystem::path directory = output.directory / record.directory;
  std::error_code absent;
  const bool is_whole = record.succeeded() ? holds_results_of(directory, record.fingerprint)
                                           : std::filesystem::exists(directory / "summary.json", absent);
  return !record.directory.empty() && is_whole &&
         (!output.cgns || std::filesystem::exists(directory / "solution.cgns", absent));
}

/// A solution does not depend on the limits of the run that found it, but rows that differ in them are told apart. A
/// warm start may find another solution than a cold one.
std::string CaseRunner::fingerprint_of(const Case& setup) {
  std::string text = identity_.of(setup) + (settings_.starts_cold ? " cold" : "");
  for (const SweepAxis& axis : plan_.axes()) {
    if (axis.is_limit) text += ' ' + option_text(setup, axis.key);
  }
  return digest_of(text);
}

/// A failure does, and would only be repeated as long as those stay the same.
std::string CaseRunner::fingerprint_of_failure(const Case& setup, const std::string& fingerprint) const {
  return digest_of(fmt::format("{} {} {} {}", fingerprint, setup.solver.max_iterations.value_or(-1),
                               setup.solver.start.string(), settings_.petsc_options));
}

/// The name stays the same when the sweep is given more values.
std::string CaseRunner::directory_name(int row, const std::string& fingerprint) const {
  constexpr std::size_t longest_label = 100;
  std::string label = plan_.label_of(row).substr(0, longest_label);
  const auto is_unsafe = [](unsigned char letter) {
    return std::isalnum(letter) == 0 && letter != '.' && letter != '-';
  };
  std::ranges::replace_if(label, is_unsafe, '_');
  return fmt::format("cases/{}_{}", fingerprint.substr(8), label);
}

}  // namespace steadfast
