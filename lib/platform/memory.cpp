#include "platform/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <optional>

#include "core/collective.hpp"
#include "core/text.hpp"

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

/// Version 1 writes a huge number for a group without a limit.
constexpr double no_limit = 1e18;

/// Where a version of the control groups keeps a group's limit, and its use of memory that cannot be reclaimed.
struct GroupFiles {
  const char* mount;
  const char* limit;
  const char* used;  ///< a label in memory.stat
};
constexpr GroupFiles version_1{"/sys/fs/cgroup/memory", "/memory.limit_in_bytes", "total_rss"};
constexpr GroupFiles version_2{"/sys/fs/cgroup", "/memory.max", "anon"};

/// A batch job's or a container's limit may be set on any group above the process's own.
double free_in_group(const std::string& root, const GroupFiles& files, std::string group) {
  double least = HUGE_VAL;
  for (group += '/'; group.starts_with('/');) {
    group.erase(group.rfind('/'));
    const std::string folder = fmt::format("{}{}{}", root, files.mount, group);
    const double limit = number_in(folder + files.limit).value_or(HUGE_VAL);
    if (limit < no_limit) least = std::min(least, limit - number_in(folder + "/memory.stat", files.used).value_or(0));
  }
  return least;
}

double free_on_machine() {
  const double physical = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min(1024 * number_in("/proc/meminfo", "MemAvailable:").value_or(physical / 1024),
                  free_in_control_groups());
}

double free_under(int resource, const std::string& used) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return static_cast<double>(limit.rlim_cur) - 1024 * number_in("/proc/self/status", used).value_or(0);
}

double free_in_process() { return std::min(free_under(RLIMIT_AS, "VmSize:"), free_under(RLIMIT_DATA, "VmData:")); }

}  // namespace

double free_in_control_groups(const std::string& root) {
  double least = HUGE_VAL;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const auto fields = split(line, ':');  // a number, the controllers, and the group
    if (fields.size() < 3) continue;
    const std::string group(line.substr(fields[0].size() + fields[1].size() + 2));
    if (fields[1].empty()) least = std::min(least, free_in_group(root, version_2, group));
    if (std::ranges::count(split(fields[1], ','), "memory") > 0) {
      least = std::min(least, free_in_group(root, version_1, group));
    }
  }
  return least;
}

double free_memory() { return std::min(free_on_machine(), free_in_process()); }

double free_memory(MPI_Comm comm) {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const int sharers = size_of(machine);
  MPI_Comm_free(&machine);
  return reduced(comm, std::min(free_on_machine() / sharers, free_in_process()), MPI_SUM);
}

}  // namespace steadfast
