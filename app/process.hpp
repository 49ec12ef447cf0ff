#pragma once

#include <string>
#include <vector>

namespace steadfast {

/// A write to a closed pipe, or beyond the limit on file size, then fails instead of ending the process.
void survive_failed_writes();

/// Pointers into `words`, and a null one.
std::vector<char*> argv_of(std::vector<std::string>& words);

}  // namespace steadfast
