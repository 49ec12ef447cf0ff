#pragma once

#include <filesystem>
#include <vector>

#include "config/case.hpp"
#include "mesh/boundary.hpp"

namespace steadfast {

/// Copies a solution.h5, some rows at a time, into a CGNS file with the standard names of its variables and with the
/// boundary conditions. Does not communicate.
void convert_to_cgns(const std::filesystem::path& solution, const std::filesystem::path& target,
                     const FlowSettings& flow, const std::vector<Segment>& segments);

}  // namespace steadfast
