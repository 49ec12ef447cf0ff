#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "core/error.hpp"

namespace steadfast::fuzz {

/// Each target defines this. An InputError is a correct answer; any other exception is a finding.
void try_input(std::string_view bytes);

inline void require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace steadfast::fuzz
