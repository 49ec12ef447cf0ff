#include "core/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <optional>
#include <string>

#include "core/collective.hpp"

namespace steadfast {
namespace {

/// The number after `label` in a file, or without a label the file's first word.
std::optional<double> number_in(const std::string& path, const std::string& label = {}) {
  std::ifstream file(path);
  std::string word;
  while (word != label && file >> word) continue;
  double number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

/// The least limit of the control group and of those above it. A batch job's and a container's are set so.
double group_limit() {
  double limit = number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes").value_or(HUGE_VAL);
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::string group = line.substr(3) + "/"; !group.empty();) {
      group.erase(group.rfind('/'));
      limit = std::min(limit, number_in("/sys/fs/cgroup" + group + "/memory.max").value_or(HUGE_VAL));
    }
  }
  return limit;
}

double free_on_machine() {
  const double physical = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min(1024 * number_in("/proc/meminfo", "MemAvailable:").value_or(physical / 1024), group_limit());
}

double free_in_process() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return static_cast<double>(limit.rlim_cur) - 1024 * number_in("/proc/self/status", "VmSize:").value_or(0);
}

}  // namespace

double free_memory(MPI_Comm comm) {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const int sharers = size_of(machine);
  MPI_Comm_free(&machine);
  return reduced(comm, std::min(free_on_machine() / sharers, free_in_process()), MPI_SUM);
}

}  // namespace steadfast
