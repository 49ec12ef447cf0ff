#pragma once

#include "study/study_runs.hpp"

namespace steadfast {

/// A refinement study as far as it has come, the finest grid first.
struct Refinement {
  Case setup;
  std::vector<std::vector<Extent>> blocks;  ///< the cells of each, on each grid
  StudyRuns runs;
};

/// The content of refine.json.
std::string refinement_json(const Refinement& study);

/// The same for a terminal.
std::vector<std::string> refinement_table(const Refinement& study);

}  // namespace steadfast
