#include "process.hpp"

#include <algorithm>
#include <csignal>
#include <cstdlib>

namespace steadfast {

std::optional<int> launcher_rank() {
  for (const char* variable : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID", "ALPS_APP_PE"}) {
    if (const char* rank = std::getenv(variable)) return std::atoi(rank);
  }
  // A batch script has SLURM_PROCID too, but no step.
  const char* rank = std::getenv("SLURM_PROCID");
  if (rank != nullptr && std::getenv("SLURM_STEP_ID") != nullptr) return std::atoi(rank);
  return std::nullopt;
}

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
