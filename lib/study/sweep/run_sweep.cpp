#include <nlohmann/json.hpp>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/text.hpp"
#include "output/directory.hpp"
#include "platform/memory.hpp"
#include "study/progress.hpp"
#include "study/studies.hpp"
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

StudyForm form_of(const SweepPlan& plan, bool keeps_fields) {
  std::vector<std::string> columns;
  for (const SweepAxis& axis : plan.axes()) columns.push_back(axis.key);
  columns.insert(columns.end(), {"cl", "cd", "cm", "converged", "iterations", "seconds"});
  if (plan.first().flow.lift) columns.emplace_back("alpha");
  add_further_columns(columns, plan.has_free_transition());
  if (keeps_fields) columns.emplace_back("directory");
  columns.insert(columns.end(), {"error_cl", "error_cd", "error_cm"});
  const auto overview = [](const StudyCount& count) {
    return nlohmann::ordered_json{{"cases", count.cases}, {"succeeded", count.succeeded}}.dump() + "\n";
  };
  return {"sweep", columns, [&plan](int row) { return plan.keys_at(row); }, overview, true};
}

/// The part of rank 0: it keeps what earlier sittings have solved, hands out the other rows, and takes their records.
class Lead {
 public:
  Lead(const Job& job, const SweepPlan& plan, CaseRunner& runner, StudyTable table)
      : console_(job.console),
        plan_(plan),
        runner_(runner),
        table_(std::move(table)),
        progress_(job.console, plan.size()) {}

  /// Earlier cases are found by their values, in a time that does not depend on the size of the plan. One that was
  /// solved under other keys or names is found when its row comes up.
  WorkQueue::Work begin(int groups) {
    for (const auto& earlier : table_.store().earlier()) {
      if (received_stop_signal() != 0) break;
      if (const auto row = plan_.row_with(parse_record(table_.store().line_at(earlier.second)).keys)) keep(*row);
    }
    is_resumed_ = received_stop_signal() == 0;
    const StudyCount& count = table_.count();
    if (const int failed = count.ended - count.succeeded; count.ended > 0) {
      console_.paragraph(fmt::format("kept from before: {} of {} cases{}", count.ended, count.cases,
                                     failed > 0 ? fmt::format(", {} of them not converged", failed) : ""));
    }
    console_.line();
    if (is_resumed_) table_.write();
    progress_.start_clock(count.cases - count.ended);
    std::vector<int> rows = plan_.order_of_solving();
    std::erase_if(rows, [&](int row) { return table_.has(row); });
    const bool has_others = std::ssize(table_.store().earlier()) > count.ended;
    const auto take = [this](int row, const CaseRecord& record) {
      table_.add(row, record);
      progress_.end_case(plan_.label_of(row) + ":", record, 1);
    };
    return {Shares(std::move(rows), groups), [=, this](int row) { return has_others && keep(row); }, take, progress_};
  }

  StudyCount end() {
    if (is_resumed_) table_.write();
    console_.status("");
    progress_.repeat_warnings((plan_.first().output.directory / "sweep.jsonl").string());
    console_.line("\n" + table_.whereabouts());
    return table_.count();
  }

 private:
  bool keep(int row) {
    if (table_.has(row)) return true;
    const auto kept =
        table_.keep(row, runner_.fingerprints_of(row), [&](const auto& record) { return runner_.is_usable(record); });
    if (kept) progress_.keep_case(plan_.label_of(row) + ":", *kept, false);
    return kept.has_value();
  }

  Console console_;
  const SweepPlan& plan_;
  CaseRunner& runner_;
  StudyTable table_;
  Progress progress_;
  bool is_resumed_ = false;  ///< the table has all the earlier rows
};

/// Only the leader of the group has a queue. Returns the failure to write that has ended the work, if one has.
std::exception_ptr work(const Job& group, CaseRunner& runner, std::optional<WorkQueue>& queue) {
  while (true) {
    int row = queue ? queue->next_row().value_or(-1) : 0;
    MPI_Bcast(&row, 1, MPI_INT, 0, group.comm);
    if (row < 0) return nullptr;
    try {
      const CaseRecord record = runner.solve(group, row);
      if (queue) record.is_interrupted ? queue->stop(record.reason) : queue->hand_in(row, record);
    } catch (const WriteError& error) {
      if (queue) queue->stop(error.what());
      return std::current_exception();
    }
  }
}

}  // namespace

StudyCount run_sweep(const Job& job, const SweepPlan& plan, const SweepSettings& settings) {
  const Groups groups(job.comm, settings.ranks_per_run);
  Job group{.comm = groups.own,
            .clock = job.clock,
            .may_be_cancelled = true,
            .memory = free_memory(job.comm) * size_of(groups.own) / size_of(job.comm),
            .idle_settings = job.idle_settings,
            .yields_to_success = true};
  CaseRunner runner(plan, settings);
  collectively(job.comm, [&] {
    if (groups.number == 0) runner.require_a_runnable_case(group);
  });

  const OutputDirectory directory(job.comm, plan.first().output.directory, inputs_of(plan.first()));
  std::optional<Lead> lead;
  std::optional<WorkQueue> queue;
  on_root(job.comm, [&] {
    lead.emplace(job, plan, runner, StudyTable(directory.files(), form_of(plan, settings.keeps_fields), plan.size()));
    introduce(job, plan, settings, groups.count);
    queue.emplace(groups.leaders, lead->begin(groups.count));
  });
  if (!lead && groups.leaders != MPI_COMM_NULL) queue.emplace(groups.leaders, std::nullopt);
  if (queue) group.watchers = {&*queue};

  const std::exception_ptr failure = work(group, runner, queue);
  StudyCount count;
  collectively(job.comm, [&] {
    const std::string stop_reason = queue ? queue->close() : "";
    if (lead) count = lead->end();
    count.stop_reason = stop_reason;
    if (failure) std::rethrow_exception(failure);
  });
  return count;
}

}  // namespace steadfast
