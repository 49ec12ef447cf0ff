#include "output/result_files.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <list>
#include <sstream>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/write_plot3d.hpp"
#include "output/solution_file.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

/// Waiting for the disk guards against a crash of the machine, but takes longer than a short run is worth.
constexpr double seconds_worth_a_sync = 10;

constexpr std::array state_files{"solution.h5", "solution.xmf"};
constexpr const char* checkpoint_mark = ".checkpoint";

fs::path aside(const fs::path& file) { return file.string() + ".start"; }

bool is_finite(MPI_Comm comm, const FlowField& field) {
  const bool here = std::ranges::all_of(field.variables, [](const auto& variable) {
    return std::ranges::all_of(variable.second, [](double value) { return std::isfinite(value); });
  });
  return reduced(comm, here ? 1 : 0, MPI_MIN) == 1;
}

}  // namespace

ResultFiles::ResultFiles(MPI_Comm comm, const fs::path& directory, const fs::path& start, std::vector<Segment> segments,
                         std::string fingerprint)
    : comm_(comm), directory_(comm, directory), segments_(std::move(segments)), fingerprint_(std::move(fingerprint)) {
  on_root(comm, [&] {
    resumes_ = is_same_file(start, directory_ / "solution.h5") || is_same_file(start, directory_ / "diverged.h5");
    history_.emplace(directory_ / "history.csv", resumes_);
  });
  resumes_ = reduced(comm, resumes_ ? 1 : 0, MPI_MAX) == 1;
}

ResultFiles::~ResultFiles() {
  if (!start_is_aside_) return;
  for (const char* name : state_files) unlink(aside(directory_ / name).c_str());
}

void ResultFiles::add_to_history(const Iteration& step, double seconds) {
  if (history_) history_->add(step, seconds);
}

void ResultFiles::flush_history() {
  if (!history_) return;
  withdraw_summary();
  history_->flush();
}

void ResultFiles::write_summary(const Summary& summary) {
  if (history_) write_atomically(directory_ / "summary.json", summary_json(summary));
}

std::optional<std::string> ResultFiles::save(const Solver& solver, Occasion occasion, double seconds_of_work) {
  const FlowField field = solver.field();
  if (!is_finite(comm_, field)) return std::nullopt;
  const std::vector<SurfacePoint> surface = solver.surface();
  const Case& setup = solver.setup();

  const bool spare_start = occasion == Occasion::divergence && resumes_;
  const std::string stem = spare_start ? "diverged" : "solution";
  const fs::path solution = directory_ / (stem + ".h5");
  const fs::path cgns = directory_ / (stem + ".cgns");

  std::list<StagedFile> staged;
  if (rank_of(comm_) == 0) staged.emplace_back(solution);
  write_solution(comm_, StagedFile::draft_of(solution), field, setup);
  on_root(comm_, [&] {
    if (seconds_of_work > seconds_worth_a_sync) File(StagedFile::draft_of(solution), 0).sync();
    staged.emplace_back(directory_ / (stem + ".xmf"), solution_xdmf(stem + ".h5", field));
    staged.emplace_back(directory_ / "surface.csv", surface_csv(surface));
    if (setup.output.cgns && occasion != Occasion::checkpoint) {
      staged.emplace_back(cgns);
      convert_to_cgns(StagedFile::draft_of(solution), StagedFile::draft_of(cgns), setup.flow, segments_);
    }
    withdraw_summary();
    if (occasion == Occasion::checkpoint && !fingerprint_.empty()) {
      staged.emplace_back(directory_ / checkpoint_mark, fingerprint_);
    } else {
      fs::remove(directory_ / checkpoint_mark);
    }
    if (occasion == Occasion::checkpoint && resumes_) set_start_aside();
    if (spare_start) restore_start();
    fs::remove(cgns);
    for (StagedFile& file : staged) file.commit();
  });
  return stem + ".h5";
}

void ResultFiles::withdraw_summary() {
  if (!summary_withdrawn_) fs::remove(directory_ / "summary.json");
  summary_withdrawn_ = true;
}

/// A checkpoint must take the name solution.h5, yet the run may still diverge.
void ResultFiles::set_start_aside() {
  if (start_is_aside_) return;
  for (const char* name : state_files) {
    const fs::path file = directory_ / name;
    fs::remove(aside(file));
    if (fs::exists(file) && link(file.c_str(), aside(file).c_str()) != 0) fs::copy_file(file, aside(file));
  }
  start_is_aside_ = true;
}

void ResultFiles::restore_start() {
  if (!std::exchange(start_is_aside_, false)) return;
  for (const char* name : state_files) {
    if (fs::exists(aside(directory_ / name))) fs::rename(aside(directory_ / name), directory_ / name);
  }
}

bool has_checkpoint_of(const fs::path& directory, const std::string& fingerprint) {
  std::string marked;
  std::ifstream(directory / checkpoint_mark) >> marked;
  std::error_code ignored;
  return marked == fingerprint && fs::exists(directory / "solution.h5", ignored);
}

void write_requested_grid(const Case& setup, const Grid& grid) {
  const fs::path& target = setup.output.grid;
  if (target.empty()) return;
  for (const fs::path& input : {setup.mesh.file, setup.mesh.map, fs::path(setup.mesh.airfoil),
                                fs::path(setup.mesh.section), setup.solver.start}) {
    if (is_same_file(target, input)) throw InputError("output.grid would overwrite the input {}", input.string());
  }
  std::ostringstream text;
  write_plot3d(grid, text);
  try {
    if (fs::exists(target) && !fs::is_regular_file(target)) return File(target, 0).write(text.view());
    if (target.has_parent_path()) fs::create_directories(target.parent_path());
    write_atomically(fs::weakly_canonical(target), text.view());
  } catch (const std::system_error& error) {
    throw_unwritable("output.grid", target, error.code());
  }
}

}  // namespace steadfast
