#include "study/studies.hpp"

#include <numeric>

#include "core/collective.hpp"
#include "output/earlier_results.hpp"
#include "output/result_files.hpp"
#include "run/run.hpp"
#include "study/progress.hpp"

namespace steadfast {
namespace {

/// Finds what earlier sittings have left of a run, on every rank. Only the first run starts from `solver.start`.
void look_up(MPI_Comm comm, std::optional<StudyTable>& table, StudyRun& run, int row) {
  const std::filesystem::path& directory = run.setup.output.directory;
  if (directory.empty()) return;
  std::optional<CaseRecord> kept;
  on_root(comm, [&] {
    if (run.fingerprint.empty()) return require_replaceable_results(run.setup, "");
    kept = table->keep(row, {run.fingerprint}, [&](const CaseRecord& record) {
      return record.succeeded() && holds_results_of(directory, run.fingerprint);
    });
    if (kept) return;
    run.checkpoint = checkpoint_of(directory, run.fingerprint);
    require_replaceable_results(run.setup,
                                row == 0 && run.checkpoint.empty() ? run.setup.solver.start : run.checkpoint);
  });
  const std::string line = broadcast(comm, kept ? line_of(*kept) : "");
  run.is_kept = !line.empty();
  if (run.is_kept) run.record = parse_record(line);
  run.checkpoint = broadcast(comm, run.checkpoint);
}

}  // namespace

StudyRun::StudyRun(Case study, const std::string& name, std::string its_label, std::string its_fingerprint)
    : setup(std::move(study)), label(std::move(its_label)), fingerprint(std::move(its_fingerprint)) {
  if (setup.output.has_files()) setup.output.directory /= name;
  setup.output.grid.clear();
}

void solve_in_turn(const Job& job, const Case& setup, Domain domain, StudyForm form, StudyResult& study,
                   const std::function<CaseRecord(const Job& job, std::size_t run)>& solve) {
  std::vector<StudyRun>& runs = study.runs;
  const int rows = static_cast<int>(runs.size());
  const bool defers_failures = form.defers_failures;
  const std::string records = form.name + ".jsonl";
  const OutputDirectory directory(job.comm, setup.output.directory, inputs_of(setup));
  std::optional<StudyTable> table;
  on_root(job.comm, [&] { table.emplace(directory.files(), std::move(form), rows); });
  std::size_t width = 0;
  double effort = 0;
  for (int row = 0; row < rows; ++row) {
    look_up(job.comm, table, runs[row], row);
    width = std::max(width, runs[row].label.size());
    effort += runs[row].is_kept ? 0 : runs[row].effort;
  }
  introduce_study(job, setup, std::exchange(domain, {}));

  job.console.line();
  Progress progress(job.console, rows);
  progress.start_clock(effort);
  Job of_run = job.watched_by(progress);
  std::string stop_reason;
  std::vector<int> queue(rows);
  std::iota(queue.begin(), queue.end(), 0);
  for (int next = 0, turn = 0; next < std::ssize(queue) && stop_reason.empty(); ++next) {
    const int row = queue[next];
    StudyRun& run = runs[row];
    const std::string label = fmt::format("{:{}}", run.label, width);
    if (run.record) {
      progress.keep_case(label, *run.record, true);
      continue;
    }
    progress.start_case(label);
    of_run.fingerprint = run.fingerprint;
    of_run.yields_to_success = std::ranges::none_of(runs, &StudyRun::has_succeeded);
    CaseRecord& record = run.record.emplace(solve(of_run, row));
    run.turn = turn++;
    if (defers_failures && rows > 1 && !record.has_answer() && !record.is_interrupted && !run.first_try) {
      progress.note("it is left until the other points are done");
      run.first_try = std::exchange(run.record, std::nullopt);
      queue.push_back(row);
      continue;
    }
    for (const char* cost : {"iterations", "seconds"})
      record.numbers[cost] += run.first_try ? run.first_try->number(cost) : 0;
    record.directory = run.setup.output.directory.filename();
    if (record.is_interrupted) stop_reason = record.reason;
    on_root(job.comm, [&] {
      if (!record.is_interrupted) table->add(row, record);
      // The table is now this study's, so a run to which a failure has yielded would pass for that row's.
      for (int k = 0; k < row && of_run.yields_to_success && record.succeeded() && setup.output.has_files(); ++k)
        displace_finished_run(runs[k].setup.output.directory, inputs_of(setup));
    });
    progress.end_case(label, record, run.effort);
  }

  on_root(job.comm, [&] {
    table->write();
    table->for_each_line([&](const std::string& line) { study.table += line; });
    study.count = table->count();
    progress.repeat_warnings((directory / records).string());
    job.console.line("\n" + table->whereabouts());
  });
  study.count.stop_reason = stop_reason;
  study.table = broadcast(job.comm, study.table);
}

}  // namespace steadfast
