#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace steadfast {

/// A message that quotes the user's text, without control characters, and without its middle if it is very long.
std::string fit_to_show(std::string message);

/// The user's input cannot be run. The message names the cause and the place: a file, a line, a key or a cell.
/// Any other exception is a failure of the program or the system.
class InputError : public std::runtime_error {
 public:
  template <class... Args>
  explicit InputError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fit_to_show(fmt::format(format, std::forward<Args>(args)...))) {}
};

}  // namespace steadfast
