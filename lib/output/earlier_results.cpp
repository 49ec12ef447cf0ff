#include "output/earlier_results.hpp"

#include <algorithm>
#include <array>

#include "output/analysis_files.hpp"
#include "output/summary.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

/// In the order in which they are moved, so that a kill leaves no summary beside the files of another run.
constexpr std::array run_files{"surface.csv",    "adapted.p2dfmt",  "gradient.json", "gradient.h5",   "stability.json",
                               "stability.h5",   "diverged.h5",     "diverged.xmf",  "diverged.cgns", "diverged-2.h5",
                               "diverged-2.xmf", "diverged-2.cgns", "solution.cgns", "solution.xmf",  "history.csv",
                               "summary.json",   "solution.h5"};

bool is_aside(const Manifest& files, const std::string& name) { return fs::exists(files / Manifest::aside(name)); }

/// Whether it holds no run, or only what a killed one has begun to keep there. The summary goes last.
bool has_room(const fs::path& folder) {
  const std::vector<std::string> kept = Manifest(folder, {}, "earlier").names();
  return fs::is_directory(folder) && std::ranges::none_of(run_files, [&](const std::string& name) {
           return fs::exists(folder / name) && (name == "summary.json" || std::ranges::count(kept, name) == 0);
         });
}

StoredSummary summary_in(const Manifest& files, const std::string& name) {
  return parse_summary(content_of(files / name));
}

}  // namespace

bool has_files_aside(const Manifest& files) {
  return std::ranges::any_of(run_files, [&](const char* name) { return is_aside(files, name); });
}

void set_aside_history_and_summary(Manifest& files) {
  files.set_aside("history.csv");
  files.set_aside("summary.json");
}

void set_aside_other_results(Manifest& files) {
  // A CGNS file that the earlier run did not write has served as a grid.
  const bool has_cgns = summary_in(files, Manifest::aside("summary.json")).has_cgns;
  for (const std::string name : run_files) {
    const bool stays = name == "solution.cgns" ? !has_cgns : name.starts_with("solution") || name == "history.csv";
    if (!stays) files.set_aside(name);
  }
}

void restore_earlier_results(Manifest& files) {
  if (is_aside(files, "summary.json") || is_aside(files, "history.csv")) files.remove("history.csv");
  files.put_back("solution.h5");
  for (const std::string name : run_files) {
    if (name != "history.csv") files.put_back(name);
  }
  files.put_back("history.csv");
}

std::string retire_earlier_results(Manifest& files, const std::vector<fs::path>& inputs, bool awaits_analysis) {
  if (!has_files_aside(files) && !fs::exists(files / "earlier")) return "";
  const bool has_flow = summary_in(files, "summary.json").succeeded;
  const bool is_half_kept = fs::exists(files / "earlier") && !fs::exists(files / "earlier/summary.json");
  const bool had_analysis =
      is_half_kept || is_aside(files, "gradient.json") || has_verdict(files / Manifest::aside("stability.json"));
  const bool keeps =
      has_flow ? awaits_analysis && had_analysis : summary_in(files, Manifest::aside("summary.json")).succeeded;
  fs::path folder = files / "earlier";
  for (int k = 2; fs::exists(folder) && !(keeps && has_room(folder)); folder = files / fmt::format("earlier-{}", k++)) {
    if (has_flow && !awaits_analysis) remove_results(folder, inputs, "earlier");
  }
  if (keeps) {
    make_directories(folder);
    Manifest kept(folder, {}, "earlier");
    for (const std::string name : run_files) {
      if (name != "summary.json") files.hand_over(name, kept);
      // A continued run that has diverged leaves its start in place.
      const bool is_in_place = name == "solution.h5" || name == "solution.xmf";
      if (is_in_place && !fs::exists(kept / name) && files.owns(name)) kept.write(name, content_of(files / name));
    }
    files.hand_over("summary.json", kept);
  }
  for (const char* name : run_files) files.remove(Manifest::aside(name));
  return keeps ? folder : "";
}

void displace_finished_run(const fs::path& directory, const std::vector<fs::path>& inputs) {
  Manifest files(directory, inputs);
  if (!summary_in(files, "summary.json").succeeded) return;
  for (const char* name : run_files) files.set_aside(name);
  retire_earlier_results(files, inputs);
}

void remove_results(const fs::path& directory, const std::vector<fs::path>& inputs, const std::string& maker) {
  if (!fs::is_directory(directory)) return;
  {
    Manifest files(directory, inputs, maker);
    for (const std::string& name : files.names()) files.remove(name);
  }
  if (!fs::is_symlink(directory) && fs::is_empty(directory)) fs::remove(directory);
}

bool is_name_of_a_result(const std::string& name) { return std::ranges::count(run_files, name) > 0; }

void recover_from_kill(Manifest& files, const std::vector<fs::path>& inputs) {
  for (const char* name : run_files) {
    const fs::path draft = Draft::path_for(files / name);
    const auto is_draft = [&](const fs::path& input) { return is_same_file(input, draft); };
    if (fs::is_regular_file(draft) && std::ranges::none_of(inputs, is_draft)) fs::remove(draft);
  }
  const auto is_replaced = [&](const char* name) { return is_aside(files, name) && fs::exists(files / name); };
  if (is_replaced("solution.h5") || is_replaced("summary.json")) {
    retire_earlier_results(files, inputs, true);  // it may have been killed before its analysis
  } else {
    restore_earlier_results(files);
  }
}

}  // namespace steadfast
