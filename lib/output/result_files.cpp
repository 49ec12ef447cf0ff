#include "output/result_files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <list>
#include <sstream>

#include "core/cgns_support.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/write_plot3d.hpp"
#include "output/analysis_files.hpp"
#include "output/solution_file.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

/// Waiting for the disk guards against a crash of the machine, but takes longer than a short run is worth.
constexpr double seconds_worth_a_sync = 10;

constexpr std::array<std::string_view, 3> state_stems{"solution", "diverged", "diverged-2"};
constexpr std::array state_files{"solution.h5", "solution.xmf"};
constexpr const char* checkpoint_mark = ".checkpoint";

/// The plotting script knows by the first that the state in a directory is not yet that of its history.
constexpr const char* earlier_summary = ".earlier-summary.json";
constexpr const char* earlier_history = ".earlier-history.csv";

std::string named(std::string_view stem, std::string_view extension) { return fmt::format("{}{}", stem, extension); }

bool is_finite(MPI_Comm comm, const FlowField& field) {
  const bool here = std::ranges::all_of(field.variables, [](const auto& variable) {
    return std::ranges::all_of(variable.second, [](double value) { return std::isfinite(value); });
  });
  return reduced(comm, here ? 1 : 0, MPI_MIN) == 1;
}

bool lies_in(const fs::path& start, const fs::path& directory) {
  return std::ranges::any_of(state_stems,
                             [&](auto stem) { return is_same_file(start, directory / named(stem, ".h5")); });
}

std::string diverged_stem_of(const fs::path& start, const fs::path& directory) {
  return std::string(state_stems[is_same_file(start, directory / "diverged.h5") ? 2 : 1]);
}

std::string text_in(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

bool is_checkpoint_mark(const fs::path& file) {
  const std::string text = text_in(file);
  return !text.empty() && text.find_first_not_of("0123456789abcdef") == std::string::npos;
}

}  // namespace

void require_replaceable_results(const Case& setup, const fs::path& start, const Inputs& inputs) {
  const fs::path& directory = setup.output.directory;
  for (const char* name : {"summary.json", "history.csv", "surface.csv"}) inputs.require_replaceable(directory / name);
  std::vector<std::string> stems{"solution"};
  if (lies_in(start, directory)) stems.push_back(diverged_stem_of(start, directory));
  for (const std::string& stem : stems) {
    const fs::path state = directory / (stem + ".h5");
    if (!is_same_file(start, state) || !is_own_file(state)) inputs.require_replaceable(state);
    inputs.require_replaceable(directory / (stem + ".xmf"));
    if (setup.output.cgns) inputs.require_replaceable(directory / (stem + ".cgns"));
  }
}

ResultFiles::ResultFiles(MPI_Comm comm, const Case& setup, const fs::path& start, std::vector<Segment> segments,
                         std::string fingerprint)
    : comm_(comm),
      directory_(comm, setup.output.directory),
      segments_(std::move(segments)),
      inputs_(setup, segments_),
      fingerprint_(std::move(fingerprint)) {
  if (directory().empty()) return;
  on_root(comm, [&] {
    require_replaceable_results(setup, start, inputs_);
    put_earlier_back();
    remove_drafts();
    resumes_ = lies_in(start, directory());
    diverged_stem_ = diverged_stem_of(start, directory());
    holds_earlier_state_ = fs::exists(directory_ / "solution.h5");
    earlier_cgns_ = cgns_file_of(text_in(directory_ / "summary.json"));
    history_.emplace(directory_ / "history.csv", resumes_, setup.time.step.has_value());
  });
  resumes_ = reduced(comm, resumes_ ? 1 : 0, MPI_MAX) == 1;
  if (resumes_) diverged_stem_ = broadcast(comm, diverged_stem_);
}

ResultFiles::~ResultFiles() {
  if (!has_begun_ || !holds_earlier_state_) return;
  history_->take_back();
  put_earlier_back();
}

void ResultFiles::add_to_history(const Iteration& step, double seconds) {
  if (history_) history_->add(step, seconds);
}

void ResultFiles::flush_history() {
  if (!history_) return;
  set_earlier_aside();
  history_->flush();
}

void ResultFiles::write_summary(const Summary& summary) {
  if (!history_) return;
  if (saved_stem_.empty()) {
    drop_earlier();
    remove_stale("surface.csv");
    for (const char* name : state_files) {
      if (!resumes_) remove_stale(name);
    }
  }
  remove_other_analyses(directory(), summary, inputs_);
  write_atomically(directory_ / "summary.json", summary_json(summary));
}

void ResultFiles::write_failure(Summary summary) {
  if (holds_earlier_state_) return;
  if (!saved_stem_.empty()) summary.solution = saved_stem_ + ".h5";
  flush_history();
  write_summary(summary);
}

void ResultFiles::write_cgns(const FlowSettings& flow) {
  if (!history_ || saved_stem_.empty()) return;
  StagedFile cgns(directory_ / (saved_stem_ + ".cgns"));
  if constexpr (has_cgns) convert_to_cgns(directory_ / (saved_stem_ + ".h5"), cgns.draft(), flow, segments_);
  cgns.commit();
}

std::optional<std::string> ResultFiles::save(const Solver& solver, Occasion occasion, double seconds_of_work) {
  const FlowField field = solver.field();
  if (!is_finite(comm_, field)) return std::nullopt;
  if (directory().empty()) return "";
  const std::vector<SurfacePoint> surface = solver.surface();

  const bool spare_start = occasion == Occasion::divergence && resumes_;
  const std::string stem = spare_start ? diverged_stem_ : "solution";
  const fs::path solution = directory_ / (stem + ".h5");
  const fs::path mark = directory_ / checkpoint_mark;

  on_root(comm_, [&] { flush_history(); });
  std::list<StagedFile> staged;
  if (rank_of(comm_) == 0) staged.emplace_back(solution);
  write_solution(comm_, StagedFile::draft_of(solution), field, solver.setup());
  on_root(comm_, [&] {
    if (seconds_of_work > seconds_worth_a_sync) File(StagedFile::draft_of(solution), 0).sync();
    staged.emplace_back(directory_ / (stem + ".xmf"), solution_xdmf(stem + ".h5", field));
    staged.emplace_back(directory_ / "surface.csv", surface_csv(surface));
    if (is_checkpoint_mark(mark)) fs::remove(mark);
    if (occasion == Occasion::checkpoint && !fingerprint_.empty() && !fs::exists(mark)) {
      staged.emplace_back(mark, fingerprint_);
    }
    if (occasion == Occasion::checkpoint && resumes_) hold_start();
    if (spare_start) restore_start();
    drop_earlier();
    for (StagedFile& file : staged) file.commit();
    saved_stem_ = stem;
  });
  return stem + ".h5";
}

/// Of a run that was killed. The first release also kept copies of a start under the suffix ".start".
void ResultFiles::remove_drafts() const {
  std::vector<std::string> names{"summary.json", "surface.csv", checkpoint_mark};
  for (const std::string_view stem : state_stems) {
    for (const char* extension : {".h5", ".xmf", ".cgns"}) names.push_back(named(stem, extension));
  }
  std::vector<fs::path> drafts;
  drafts.reserve(names.size() + state_files.size());
  for (const std::string& name : names) drafts.push_back(StagedFile::draft_of(directory_ / name));
  for (const char* name : state_files) drafts.push_back(directory_ / named(name, ".start"));
  for (const fs::path& draft : drafts) {
    if (fs::is_regular_file(draft) && !inputs_.include(draft)) fs::remove(draft);
  }
}

void ResultFiles::remove_stale(const std::string& name) const {
  const fs::path file = directory_ / name;
  if (is_own_file(file) && !inputs_.include(file)) fs::remove(file);
}

void ResultFiles::set_earlier_aside() {
  if (std::exchange(has_begun_, true)) return;
  const fs::path summary = directory_ / "summary.json";
  const fs::path history = directory_ / "history.csv";
  if (!holds_earlier_state_) {
    fs::remove(summary);
    return;
  }
  // An empty file stands for one that the earlier run did not leave.
  const auto set_aside = [](const fs::path& file, const fs::path& hidden) {
    fs::exists(file) ? fs::rename(file, hidden) : File(hidden, O_TRUNC).close();
  };
  set_aside(summary, directory_ / earlier_summary);
  if (!resumes_) set_aside(history, directory_ / earlier_history);
}

/// Also undoes what a killed run has set aside.
void ResultFiles::put_earlier_back() const {
  for (const auto& [hidden, name] : {std::pair{earlier_history, "history.csv"}, {earlier_summary, "summary.json"}}) {
    std::error_code absent;
    const fs::path file = directory_ / name;
    fs::rename(directory_ / hidden, file, absent);
    if (!absent && fs::is_empty(file, absent)) fs::remove(file, absent);
  }
}

void ResultFiles::drop_earlier() {
  if (!saved_stem_.empty()) return;
  holds_earlier_state_ = false;
  fs::remove(directory_ / earlier_summary);
  fs::remove(directory_ / earlier_history);
  if (!earlier_cgns_.empty()) remove_stale(earlier_cgns_);
  for (const std::string_view stem : {state_stems[1], state_stems[2]}) {
    remove_stale(named(stem, ".h5"));
    if (!fs::exists(directory_ / named(stem, ".h5"))) remove_stale(named(stem, ".xmf"));
  }
}

/// A checkpoint must take the name solution.h5, yet the run may still diverge.
void ResultFiles::hold_start() {
  if (!held_start_.empty()) return;
  for (const char* name : state_files) held_start_.emplace_back(directory_ / name, std::ios::binary);
}

void ResultFiles::restore_start() {
  for (std::size_t k = 0; k < held_start_.size(); ++k) {
    if (!held_start_[k]) continue;
    StagedFile file(directory_ / state_files[k]);
    if (!(std::ofstream(file.draft(), std::ios::binary) << held_start_[k].rdbuf()).flush()) {
      throw std::system_error(errno, std::generic_category(), "cannot write " + file.draft().string());
    }
    file.commit();
  }
  held_start_.clear();
}

bool has_checkpoint_of(const fs::path& directory, const std::string& fingerprint) {
  return text_in(directory / checkpoint_mark) == fingerprint && is_whole_solution(directory / "solution.h5");
}

void write_requested_grid(const Case& setup, const Domain& domain) {
  const fs::path& target = setup.output.grid;
  if (target.empty()) return;
  if (Inputs(setup, domain.segments).include(target)) {
    throw InputError("output.grid would overwrite the input {}", target.string());
  }
  if (is_result_name(target.filename()) && is_same_file(fs::absolute(target).parent_path(), setup.output.directory)) {
    throw InputError("output.grid: {} is the name of a result; choose another", target.string());
  }
  std::ostringstream text;
  write_plot3d(domain.blocks, text);
  try {
    if (fs::exists(target) && !fs::is_regular_file(target)) return File(target, 0).write(text.view());
    if (target.has_parent_path()) fs::create_directories(target.parent_path());
    // Outside an output directory the usual name of a draft may be taken by a file of the user's.
    const fs::path file = fs::weakly_canonical(target);
    StagedFile staged(file, text.view(), fmt::format("{}.{}.partial", file.string(), getpid()));
    staged.commit();
  } catch (const std::system_error& error) {
    throw_unwritable("output.grid", target, error.code());
  }
}

}  // namespace steadfast
