#include "output/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "core/collective.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

/// A closed pipe or a full log must not cost the user the run, so a failure to print is ignored.
void put(std::FILE* stream, const std::string& text) {
  std::fputs(text.c_str(), stream);
  std::fflush(stream);
}

constexpr std::size_t continuation_indent = 6;
constexpr std::string_view erase_line = "\r\033[K";

}  // namespace

Console::Console(MPI_Comm comm) : Console(rank_of(comm) == 0 ? serial() : Console()) {}

Console Console::serial() {
  const char* kind = std::getenv("TERM");
  Console console;
  console.prints_ = true;
  // Open MPI gives each rank a terminal for standard output even when its own goes to a file.
  console.is_terminal_ =
      isatty(STDOUT_FILENO) == 1 && isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
  return console;
}

void Console::line(std::string_view text) const {
  if (prints_) put(stdout, fmt::format("{}\n", text));
}

void Console::paragraph(std::string_view text) const { line(wrapped(text, continuation_indent)); }

void Console::warn(std::string_view text) const {
  if (prints_) print_message(fmt::format("warning: {}", text));
}

void Console::status(std::string_view text) const {
  constexpr std::size_t narrowest_terminal = 79;
  if (is_terminal_) put(stdout, fmt::format("{}{}\r", erase_line, text.substr(0, narrowest_terminal)));
}

void print_message(std::string_view text) {
  put(stderr, (isatty(STDERR_FILENO) == 1 ? wrapped(text, continuation_indent) : std::string(text)) + "\n");
}

std::string duration_text(double seconds) {
  const long whole = std::lround(seconds);
  if (seconds < 10) return fmt::format("{:.2f} s", seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

}  // namespace steadfast
