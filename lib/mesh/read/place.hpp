#pragma once

#include <string_view>

#include "core/error.hpp"

namespace steadfast {

/// Runs `action`, and puts `place` (a file, a key, a block) before the message of any InputError.
template <class Action>
auto at_place(std::string_view place, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError("{}: {}", place, error.what());
  }
}

/// The same for a block, counted from 0, which is named only if there are several.
template <class Action>
auto in_block(std::size_t block, std::size_t blocks, const Action& action) {
  return blocks == 1 ? action() : at_place(fmt::format("block {}", block + 1), action);
}

}  // namespace steadfast
