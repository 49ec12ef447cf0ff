#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace steadfast {

/// The user's input cannot be run. The message names the cause and the place: a file, a line, a key or a cell.
/// Any other exception is a failure of the program or the system.
class InputError : public std::runtime_error {
 public:
  template <class... Args>
  explicit InputError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

}  // namespace steadfast
