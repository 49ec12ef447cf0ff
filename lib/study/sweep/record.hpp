#pragma once

#include <optional>
#include <string>
#include <vector>

#include "output/summary.hpp"
#include "study/sweep/axis.hpp"

namespace steadfast {

/// What is kept of one case of a sweep: a line of sweep.jsonl.
struct CaseRecord {
  std::string fingerprint;
  std::string status;  ///< as in summary.json, or "failed" for a case that could not be run
  std::string reason;
  std::vector<std::string> warnings{};
  std::optional<double> alpha{}, cl{}, cd{}, cd_pressure{}, cd_viscous{}, cm{};
  SurfacePair transition{};
  int iterations = 0;
  double seconds = 0;
  std::string directory{};  ///< of its files, if they are kept, inside the sweep's

  bool succeeded() const { return status == "converged" || status == "finished"; }
};

CaseRecord record_of(const Summary& summary);

/// One line of JSON, which also names the case by its values on the axes.
std::string record_line(const CaseRecord& record, const std::vector<SweepAxis>& axes,
                        const std::vector<std::string>& values);

/// Nothing for a line that is damaged.
std::optional<CaseRecord> parse_record(std::string_view line);

}  // namespace steadfast
