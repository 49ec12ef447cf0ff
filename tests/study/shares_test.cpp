#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include "study/sweep/work_queue.hpp"

namespace steadfast {
namespace {

struct Outcome {
  std::vector<int> solved;
  double makespan = 0;
  int cold_starts = 0;
};

/// Each group asks when it falls free.
Outcome simulate(const std::vector<double>& costs, int groups) {
  std::vector<int> rows(costs.size());
  std::iota(rows.begin(), rows.end(), 0);
  Shares schedule(rows, groups);
  std::vector<double> free_at(groups);
  std::vector<int> last(groups, -2);
  Outcome outcome;
  while (true) {
    const int group = static_cast<int>(std::ranges::min_element(free_at) - free_at.begin());
    const std::vector<int> next = schedule.next_for(group);
    if (next.empty()) return outcome;
    for (const int row : next) {
      outcome.solved.push_back(row);
      outcome.cold_starts += row == last[group] + 1 ? 0 : 1;
      last[group] = row;
      outcome.makespan = std::max(outcome.makespan, free_at[group] += costs[row]);
    }
  }
}

TEST(Shares, HandsOutEveryRowOnce) {
  std::mt19937 random(7);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<double> costs(random() % 300);
    std::ranges::generate(costs, [&] { return std::exponential_distribution()(random); });
    std::vector<int> all(costs.size());
    std::iota(all.begin(), all.end(), 0);
    EXPECT_THAT(simulate(costs, 1 + static_cast<int>(random() % 20)).solved, testing::UnorderedElementsAreArray(all));
  }
}

TEST(Shares, GivesEachGroupOneStretchOfEqualCases) {
  const Outcome outcome = simulate(std::vector<double>(24, 1), 2);
  EXPECT_EQ(outcome.makespan, 12);
  EXPECT_EQ(outcome.cold_starts, 2);
}

TEST(Shares, SharesCostlyCasesThatAllFellToOneGroup) {
  std::vector<double> costs(4000, 1);
  std::fill(costs.end() - 250, costs.end(), 16);
  const Outcome outcome = simulate(costs, 16);
  const double even_share = std::accumulate(costs.begin(), costs.end(), 0.0) / 16;
  EXPECT_LT(outcome.makespan, even_share + 2 * 16);
  EXPECT_LT(outcome.cold_starts, 100);
}

}  // namespace
}  // namespace steadfast
