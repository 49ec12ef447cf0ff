#include "output/result_files.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <list>
#include <ostream>
#include <sstream>
#include <string>

#include "core/cgns_support.hpp"
#include "core/collective.hpp"
#include "output/earlier_results.hpp"
#include "text/csv.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

/// Waiting for the disk guards against a crash of the machine, but takes longer than a short run is worth.
constexpr double seconds_worth_a_sync = 10;

bool is_finite(MPI_Comm comm, const FlowField& field) {
  const bool here = std::ranges::all_of(field.variables, [](const auto& variable) {
    return std::ranges::all_of(variable.second, [](double value) { return std::isfinite(value); });
  });
  return reduced(comm, here ? 1 : 0, MPI_MIN) == 1;
}

/// Whether the path names this file of the directory, which a killed run may have set aside.
bool names(const fs::path& path, const fs::path& directory, const char* name) {
  return !path.empty() && (is_same_file(path, directory / name) ||
                           (path.filename() == name && is_same_file(fs::absolute(path).parent_path(), directory)));
}

/// It is "solution" unless the run starts from a state in its own directory.
std::string diverged_stem_of(const fs::path& start, const fs::path& directory) {
  if (names(start, directory, "diverged.h5")) return "diverged-2";
  return names(start, directory, "solution.h5") || names(start, directory, "diverged-2.h5") ? "diverged" : "solution";
}

std::vector<fs::path> inputs_of_run(const Case& setup, const fs::path& start) {
  std::vector<fs::path> inputs = inputs_of(setup);
  if (names(start, setup.output.directory, "solution.h5")) std::erase(inputs, start);
  return inputs;
}

void require_replaceable(const Manifest& files, const Case& setup, const fs::path& start) {
  for (const char* name : {"summary.json", "history.csv", "surface.csv"}) files.require_replaceable(name);
  if (setup.solver.accuracy) files.require_replaceable(adapted_grid_file);
  for (const std::string& stem : {std::string("solution"), diverged_stem_of(start, setup.output.directory)}) {
    for (const char* extension : {".h5", ".xmf"}) files.require_replaceable(stem + extension);
    if (setup.output.cgns) files.require_replaceable(stem + ".cgns");
  }
}

std::string surface_csv(const Surface& surface) {
  std::vector<CsvField> row{"side"};
  for (const auto& column : surface.columns) row.emplace_back(column.first);
  std::string text = csv_line(row);
  for (std::size_t k = 0; k < surface.faces.size(); ++k) {
    row = {std::string(name_of(surface.faces[k].side))};
    for (const auto& column : surface.columns) row.emplace_back(column.second[k]);
    text += csv_line(row);
  }
  return text;
}

std::string plot3d_text(std::span<const Grid> blocks) {
  std::ostringstream text;
  write_plot3d(blocks, text);
  return std::move(text).str();
}

}  // namespace

void write_plot3d(std::span<const Grid> blocks, std::ostream& out) {
  constexpr std::size_t per_line = 4;
  out << std::to_string(blocks.size()) << '\n';
  for (const Grid& grid : blocks) out << std::to_string(grid.ni) << ' ' << std::to_string(grid.nj) << '\n';
  std::array<char, 32> text{};
  for (const Grid& grid : blocks)
    for (const auto coordinate : {&Point::x, &Point::y})
      for (std::size_t n = 1; n <= grid.nodes.size(); ++n) {
        const double value = grid.nodes[n - 1].*coordinate;
        char* end = std::to_chars(text.data(), &text.back(), value, std::chars_format::scientific).ptr;
        *end++ = n % per_line == 0 || n == grid.nodes.size() ? '\n' : ' ';
        out.write(text.data(), end - text.data());
      }
}

ResultFiles::ResultFiles(MPI_Comm comm, const Case& setup, const fs::path& start)
    : comm_(comm), inputs_(inputs_of_run(setup, start)), directory_(comm, setup.output.directory, inputs_) {
  if (!setup.output.has_files()) return;
  on_root(comm, [&] {
    require_replaceable(*files_, setup, start);
    recover_from_kill(*files_, inputs_);
    diverged_stem_ = diverged_stem_of(start, directory_.path());
    follows_success_ = parse_summary(content_of(directory_ / "summary.json")).succeeded;
    history_.emplace(diverged_stem_ == "solution" ? "" : content_of(directory_ / "history.csv"),
                     setup.time.step.has_value());
  });
  diverged_stem_ = broadcast(comm, diverged_stem_);
  follows_success_ = reduced(comm, follows_success_ ? 1 : 0, MPI_MAX) == 1;
}

ResultFiles::~ResultFiles() {
  try {
    if (has_begun_ && !has_taken_over_) restore_earlier_results(*files_);
  } catch (const std::exception&) {
    return;  // the next run in the directory tries again
  }
}

std::optional<std::string> ResultFiles::save(const Snapshot& state, Occasion occasion, double seconds_of_work,
                                             const Domain* adapted) {
  if (!is_finite(comm_, state.field)) return std::nullopt;
  if (directory_.path().empty()) return "";
  const std::string stem = occasion == Occasion::divergence ? diverged_stem_ : "solution";
  const fs::path solution = directory_ / (stem + ".h5");

  on_root(comm_, [&] { flush_history(); });
  std::list<Draft> drafts;
  if (files_ != nullptr) drafts.emplace_front(solution);
  write_solution(comm_, Draft::path_for(solution), state);
  on_root(comm_, [&] {
    if (seconds_of_work > seconds_worth_a_sync) File(drafts.front().path(), 0).sync();
    drafts.emplace_front(directory_ / (stem + ".xmf"), solution_xdmf(stem + ".h5", state.field));
    drafts.emplace_front(directory_ / "surface.csv", surface_csv(state.surface));
    if (adapted != nullptr) drafts.emplace_front(directory_ / adapted_grid_file, plot3d_text(adapted->blocks));
    if (saved_stem_.empty()) set_aside_other_results(*files_);
    for (Draft& draft : drafts) {
      if (saved_stem_.empty()) files_->set_aside(draft.target().filename());
      files_->commit(draft);
    }
    // A checkpoint may have taken the name of the start.
    for (const char* name : {"solution.xmf", "solution.h5"}) {
      if (stem != "solution") files_->put_back(name);
    }
    // Without an earlier state there is nothing to go back to.
    if (stem == "solution" && !fs::exists(directory_ / Manifest::aside("solution.h5")))
      retire_earlier_results(*files_, inputs_);
    saved_stem_ = stem;
    has_taken_over_ = has_taken_over_ || occasion == Occasion::checkpoint;
  });
  return stem + ".h5";
}

void ResultFiles::add_to_history(const Iteration& step, double seconds) {
  if (history_) history_->add(step, seconds);
}

void ResultFiles::flush_history() {
  if (!history_) return;
  if (!std::exchange(has_begun_, true)) {
    files_->require_replaceable("history.csv");
    set_aside_history_and_summary(*files_);
  }
  if (const std::string lines = history_->take_lines(); !lines.empty()) files_->append("history.csv", lines);
}

std::string ResultFiles::finish(const Summary& summary, bool awaits_analysis) {
  if (!history_) return "";
  flush_history();
  const std::string text = summary_json(summary);
  Draft draft(directory_ / "summary.json", text);
  if (saved_stem_.empty()) {
    set_aside_other_results(*files_);
    for (const char* name : {"solution.xmf", "solution.h5"}) {
      if (diverged_stem_ == "solution") files_->set_aside(name);
    }
  }
  files_->commit(draft);
  has_taken_over_ = true;
  if (parse_summary(content_of(directory_ / Manifest::aside("summary.json"))).has_flow_of(parse_summary(text))) {
    for (const char* name : {"gradient.h5", "gradient.json", "stability.h5", "stability.json"}) files_->put_back(name);
  }
  return retire_earlier_results(*files_, inputs_, awaits_analysis);
}

void ResultFiles::finish_analysis() {
  if (history_) retire_earlier_results(*files_, inputs_);
}

void ResultFiles::finish_with_failure(Summary summary) {
  if (!history_ || fs::exists(directory_ / "summary.json")) return;
  const bool has_earlier = has_files_aside(*files_) || (saved_stem_.empty() && fs::exists(directory_ / "solution.h5"));
  if (has_earlier && !has_taken_over_) return;
  if (!saved_stem_.empty()) summary.solution = saved_stem_ + ".h5";
  finish(summary);
}

void ResultFiles::write_cgns(const Snapshot& state) {
  if (saved_stem_.empty()) return;
  Draft cgns(directory_ / (saved_stem_ + ".cgns"));
  if constexpr (has_cgns)
    convert_to_cgns(directory_ / (saved_stem_ + ".h5"), cgns.path(), state.setup.flow, state.segments);
  files_->commit(cgns);
}

void require_replaceable_results(const Case& setup, const fs::path& start) {
  require_replaceable(Manifest(setup.output.directory, inputs_of_run(setup, start)), setup, start);
}

void write_requested_grid(const Case& setup, const Domain& domain) {
  const fs::path& target = setup.output.grid;
  if (target.empty()) return;
  if (std::ranges::any_of(inputs_of(setup), [&](const fs::path& input) { return is_same_file(input, target); }))
    throw InputError("output.grid would overwrite the input {}", target.string());
  const fs::path folder = fs::absolute(target).parent_path();
  const bool is_result = is_name_of_a_result(target.filename()) && is_same_file(folder, setup.output.directory);
  if (is_result || Manifest(folder).owns(target.filename()))
    throw InputError("output.grid: {} is the name of a result; choose another", target.string());
  const std::string text = plot3d_text(domain.blocks);
  writing_to("output.grid", [&] {
    if (fs::exists(target) && !fs::is_regular_file(target)) return File(target, 0).write(text);
    make_directories(folder);
    Draft(fs::weakly_canonical(target), text, true).commit();
  });
}

}  // namespace steadfast
