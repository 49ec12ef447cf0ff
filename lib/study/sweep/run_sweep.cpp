#include "study/sweep/run_sweep.hpp"

#include <fmt/format.h>

#include <memory>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/text.hpp"
#include "platform/memory.hpp"
#include "study/sweep/case_runner.hpp"
#include "study/sweep/work_queue.hpp"

namespace steadfast {
namespace {

/// Neighbouring ranks make a group. Those that are left over join some of the groups.
class Groups {
 public:
  Groups(MPI_Comm all, int ranks_per_run) : count(std::max(1, size_of(all) / ranks_per_run)) {
    number = static_cast<int>(static_cast<long>(rank_of(all)) * count / size_of(all));
    MPI_Comm_split(all, number, 0, &own);
    MPI_Comm_split(all, rank_of(own) == 0 ? 0 : MPI_UNDEFINED, 0, &leaders);
  }
  Groups(const Groups&) = delete;
  Groups& operator=(const Groups&) = delete;
  ~Groups() {
    MPI_Comm_free(&own);
    if (leaders != MPI_COMM_NULL) MPI_Comm_free(&leaders);
  }

  int count;
  int number = 0;
  MPI_Comm own = MPI_COMM_NULL;
  MPI_Comm leaders = MPI_COMM_NULL;  ///< null but on the first rank of each group
};

/// Stands in for the queue on the other ranks of a group, since all of them must have a follower if one has.
class Member : public Follower {
  bool goes_on(const Iteration& /*step*/, double /*seconds*/) noexcept override { return true; }
};

/// Of the keys that no case has a use for.
std::vector<std::string> idle_options_of(const SweepPlan& plan) {
  constexpr std::size_t most_cases = 200;
  std::vector<std::string> idle = idle_options(plan.first());
  std::vector<int> rows = plan.rows_beside_first();
  if (rows.size() > most_cases) rows.erase(rows.begin() + most_cases / 2, rows.end() - most_cases / 2);
  for (const int row : rows) {
    const std::vector<std::string> here = idle_options(plan.case_at(row));
    std::erase_if(idle, [&](const std::string& warning) { return std::ranges::count(here, warning) == 0; });
  }
  return idle;
}

void introduce(const Job& job, const SweepPlan& plan, const SweepSettings& settings, int groups) {
  const Console& console = job.console;
  if (!console.prints()) return;
  const int ranks = size_of(job.comm);
  const std::string sharing =
      fmt::format(", {} at a time, on {}{} rank{} each", groups, ranks / groups,
                  ranks % groups > 0 ? fmt::format(" or {}", ranks / groups + 1) : "", ranks > groups ? "s" : "");
  console.line(fmt::format("steadfast {}: a sweep of {} case{}{}", STEADFAST_VERSION, plan.size(),
                           plan.size() > 1 ? "s" : "", ranks > 1 ? sharing : ""));
  for (const SweepAxis& axis : plan.axes()) {
    const std::vector<std::string>& values = axis.values;
    console.paragraph(values.size() == 1 ? fmt::format("  {}: {}", axis.key, excerpt(values[0]))
                                         : fmt::format("  {}: {} values, from {} to {}", axis.key, values.size(),
                                                       excerpt(values[0]), excerpt(values.back())));
  }
  for (const std::string& warning : idle_options_of(plan)) console.warn(warning);
  if (settings.ranks_per_run > ranks)
    console.warn(fmt::format("--ranks-per-run is {}, but the job has only {}", settings.ranks_per_run, ranks));
  const OutputSettings& output = plan.first().output;
  if (!output.grid.empty()) console.warn("output.grid has no effect in a sweep");
  if (output.cgns && !settings.keeps_fields) console.warn("output.cgns has no effect without --keep-fields");
}

/// Returns the rows that are left to solve, in order.
std::vector<int> resume(const SweepPlan& plan, CaseRunner& runner, SweepTable& table, Tally& tally) {
  table.resume([&](int row) { return runner.fingerprints_of(row); },
               [&](const CaseRecord& record) {
                 const bool is_usable = runner.is_usable(record);
                 if (is_usable) tally.keep(record);
                 return is_usable;
               });
  std::vector<int> rows = plan.order_of_solving();
  std::erase_if(rows, [&](int row) { return table.has(row); });
  tally.begin();
  return rows;
}

/// Only the leader of the group has a queue.
void work(const Job& group, CaseRunner& runner, WorkQueue* queue) {
  while (true) {
    int row = queue != nullptr ? queue->next_row().value_or(-1) : 0;
    MPI_Bcast(&row, 1, MPI_INT, 0, group.comm);
    if (row < 0) return;
    const CaseRunner::Result result = runner.solve(group, row);
    if (queue == nullptr) continue;
    result.is_interrupted ? queue->stop(result.record.reason) : queue->hand_in(row, result.record, result.shown);
  }
}

SweepCount on_all_ranks(MPI_Comm comm, SweepCount count) {
  for (int* number : {&count.cases, &count.ended, &count.succeeded, &count.diverged, &count.failed})
    MPI_Bcast(number, 1, MPI_INT, 0, comm);
  count.stop_reason = broadcast(comm, count.stop_reason);
  return count;
}

}  // namespace

SweepCount run_sweep(const Job& job, const SweepPlan& plan, const SweepSettings& settings) {
  const Groups groups(job.comm, settings.ranks_per_run);
  const double memory = free_memory(job.comm) * size_of(groups.own) / size_of(job.comm);
  Job group{groups.own, {}, job.clock, nullptr, memory, nullptr, job.idle_settings};
  CaseRunner runner(plan, settings);
  collectively(job.comm, [&] {
    if (groups.number == 0) runner.require_a_runnable_case(group);
  });

  const OutputDirectory directory(job.comm, plan.first().output.directory);
  std::optional<SweepTable> table;
  std::optional<Tally> tally;
  std::unique_ptr<WorkQueue> queue;
  on_root(job.comm, [&] {
    tally.emplace(job.console, plan, table.emplace(plan, settings.keeps_fields));
    introduce(job, plan, settings, groups.count);
    queue = std::make_unique<MainQueue>(groups.leaders, resume(plan, runner, *table, *tally), *tally);
  });
  if (!queue && groups.leaders != MPI_COMM_NULL) queue = std::make_unique<RemoteQueue>(groups.leaders);

  Member member;
  group.follower = queue ? static_cast<Follower*>(queue.get()) : &member;
  work(group, runner, queue.get());
  collectively(job.comm, [&] {
    if (queue) queue->close();
    if (table) table->put_in_order();
  });
  job.console.status("");
  job.console.line("\ntable in " + (directory / "sweep.csv").string());
  return on_all_ranks(job.comm, tally ? tally->count() : SweepCount{});
}

}  // namespace steadfast
