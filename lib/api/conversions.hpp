#pragma once

#include "core/error.hpp"
#include "output/solution/restart.hpp"
#include "steadfast/api.hpp"

// Between the types of the interface and the library's own. None of these communicates.
namespace steadfast {

/// Runs an action, and throws its InputError as the interface does.
template <class Action>
auto with_standard_errors(const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
}

/// The command line of a case.
std::vector<std::string> words_of(const api::Case& input);

/// Throws InputError.
Case case_of(const api::Case& input, const std::filesystem::path& directory);

/// The state of a result, on its whole grid. Throws InputError if it has none.
Restart state_of(const api::Result& result);

/// All of a result that its summary.json holds.
api::Result result_in(const std::string& summary);

std::map<std::string, api::Estimate> estimates_in(const std::string& refinement);

std::vector<api::Face> faces_of(const Surface& surface);

std::vector<api::Block> blocks_of(const std::vector<Grid>& grids);

/// Of a `whole_field`.
std::vector<api::Block> blocks_of(const FlowField& whole);

}  // namespace steadfast
