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

}  // namespace steadfast
