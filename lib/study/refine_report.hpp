#pragma once

#include "study/studies.hpp"

namespace steadfast {

/// A refinement study as far as it has come.
struct Refinement {
  Case setup;
  std::vector<std::vector<Extent>> blocks;  ///< the cells of each, on each grid, the finest first
  const std::vector<StudyRun>& runs;        ///< the coarsest first

  const StudyRun& at(std::size_t level) const { return runs[runs.size() - 1 - level]; }
};

/// The content of refine.json.
std::string refinement_json(const Refinement& study);

/// The same for a terminal.
std::vector<std::string> refinement_table(const Refinement& study);

}  // namespace steadfast
