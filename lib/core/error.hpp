#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>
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

/// A result cannot be written, as on a full disk. The next would fare no better, so this ends a whole study.
class WriteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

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
