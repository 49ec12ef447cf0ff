#include "process.hpp"

#include <algorithm>
#include <csignal>

#include "platform/stop_signals.hpp"

namespace steadfast {
namespace {

#ifdef __GLIBC__
// UCX takes SIGHUP while it is loaded. Only a function in this section runs early enough to see what nohup has set.
using EarlyFunction = void (*)();
[[gnu::used, gnu::section(".preinit_array")]] const EarlyFunction before_libraries = keep_ignoring_hang_ups;
#endif

}  // namespace

void survive_failed_writes() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

std::vector<char*> argv_of(std::vector<std::string>& words) {
  std::vector<char*> argv(words.size() + 1);
  std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
  return argv;
}

}  // namespace steadfast
