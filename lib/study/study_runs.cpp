#include "study/study_runs.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <span>
#include <sstream>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/text.hpp"
#include "discrete/residual/equations.hpp"
#include "mesh/describe.hpp"
#include "mesh/inflow_table.hpp"
#include "output/result_files.hpp"

namespace steadfast {
namespace {

template <class Range>
std::string checksum(const Range& range) {
  const auto bytes = std::as_bytes(std::span(range));
  const auto* data = reinterpret_cast<const Bytef*>(bytes.data());
  return fmt::format("{:08x}{:08x}", crc32_z(0, data, bytes.size()), adler32_z(1, data, bytes.size()));
}

/// The digest stands for [mesh], so a study survives a move of its files.
bool is_in_fingerprint(std::string_view key) {
  constexpr std::array left_out{"mesh.", "output.", "solver.max-", "solver.start", "stability.", "optimize."};
  return std::ranges::none_of(left_out, [=](std::string_view prefix) { return key.starts_with(prefix); });
}

/// The keys that format 1 did not have count only where they are set, so that a study of that format can be resumed.
bool is_later_default(const std::string& key, const OptionValue& value) {
  return is_among(key, "scheme.low-mach scheme.shock-fix flow.transition transition.intensity sst.production") &&
         to_text(value) == option_text({}, key);
}

/// The release that wrote format 1 had no scaling for low Mach numbers, and its ducts did not choke. A study solves
/// such runs again.
bool was_wrong_in_format_1(const Case& setup, const Domain& domain) {
  const FlowEquations equations(setup, domain.segments);
  return equations.stream().constants.is_low_mach() ||
         (equations.expects_strong_shocks() && !equations.stream().is_supersonic);
}

}  // namespace

Case run_of_study(Case study, const std::string& name) {
  if (study.output.has_files()) study.output.directory /= name;
  study.output.grid.clear();
  return study;
}

std::string digest_of(const Domain& domain) {
  std::string digest;
  for (const Grid& grid : domain.blocks) digest += checksum(grid.nodes);
  for (const std::string& side : describe(domain)) digest += side;
  for (const Segment& segment : domain.segments) {
    if (!segment.table) continue;
    digest += checksum(segment.table->stations);
    for (const auto& column : segment.table->columns) digest += checksum(column.second);
  }
  return digest;
}

std::string fingerprint_of(const Case& setup, const Domain& domain, const std::string& domain_digest) {
  std::string text = STEADFAST_VERSION + domain_digest;
  if (was_wrong_in_format_1(setup, domain)) text += "\ncorrected";
  for (const auto& [key, value] : option_values(setup)) {
    if (is_in_fingerprint(key) && !is_later_default(key, value)) text += fmt::format("\n{}={}", key, to_text(value));
  }
  return checksum(text);
}

EarlierRun find_earlier_run(MPI_Comm comm, const std::filesystem::path& directory, const std::string& fingerprint) {
  if (directory.empty()) return {};
  const std::filesystem::path solution = directory / "solution.h5";
  const bool was_killed = rank_of(comm) == 0 && has_checkpoint_of(directory, fingerprint);
  if (reduced(comm, was_killed ? 1 : 0, MPI_MAX) == 1) return {std::nullopt, solution};
  std::ostringstream text;
  on_root(comm, [&] {
    if (is_whole_solution(solution)) text << std::ifstream(directory / "summary.json").rdbuf();
  });
  std::optional<Summary> summary = parse_study_summary(broadcast(comm, text.str()));
  if (!summary || !summary->study || summary->study->fingerprint != fingerprint) return {};
  summary->setup.output.directory = directory;
  if (summary->outcome.status == Status::converged) return {summary, {}};
  if (summary->interrupted && summary->outcome.iterations > 0) return {std::nullopt, solution};
  return {};
}

void require_replaceable_run(MPI_Comm comm, const Case& run, const Domain& domain, const EarlierRun& earlier,
                             bool is_first) {
  if (earlier.converged || !run.output.has_files()) return;
  const std::filesystem::path& start = is_first && earlier.checkpoint.empty() ? run.solver.start : earlier.checkpoint;
  on_root(comm, [&] { require_replaceable_results(run, start, Inputs(run, domain.segments)); });
}

void require_replaceable_table(MPI_Comm comm, const Case& study, const Domain& domain, const char* name) {
  if (!study.output.has_files()) return;
  on_root(comm, [&] { Inputs(study, domain.segments).require_replaceable(study.output.directory / name); });
}

void write_table(MPI_Comm comm, const Case& study, const char* name, const std::function<std::string()>& content) {
  if (study.output.has_files()) on_root(comm, [&] { write_atomically(study.output.directory / name, content()); });
}

}  // namespace steadfast
