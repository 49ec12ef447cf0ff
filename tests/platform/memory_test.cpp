#include "platform/memory.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>

namespace steadfast {
namespace {

double free_with(const std::map<std::string, std::string>& files) {
  const std::string root = testing::TempDir() + "steadfast-groups-" + std::to_string(getpid());
  for (const auto& [name, text] : files) {
    const std::filesystem::path file = root + name;
    create_directories(file.parent_path());
    std::ofstream(file) << text;
  }
  const double free = free_in_control_groups(root);
  std::filesystem::remove_all(root);
  return free;
}

TEST(Memory, AJobsLimitIsFoundInControlGroupsOfEitherVersion) {
  EXPECT_EQ(free_with({{"/proc/self/cgroup", "5:cpu:/\n4:memory,blkio:/slurm/job_7/step_0\n0::/\n"},
                       {"/sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"},
                       {"/sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "4000\n"},
                       {"/sys/fs/cgroup/memory/slurm/job_7/memory.stat", "rss 0\ntotal_cache 900\ntotal_rss 1000\n"}}),
            3000);
  EXPECT_EQ(free_with({{"/proc/self/cgroup", "0::/job/step\n"},
                       {"/sys/fs/cgroup/job/step/memory.max", "max\n"},
                       {"/sys/fs/cgroup/job/memory.max", "5000\n"},
                       {"/sys/fs/cgroup/job/memory.stat", "anon 500\nfile 4000\n"}}),
            4500);
  EXPECT_EQ(free_with({{"/proc/self/cgroup", "0::/\n"}, {"/sys/fs/cgroup/memory.max", "max\n"}}), HUGE_VAL);
}

}  // namespace
}  // namespace steadfast
