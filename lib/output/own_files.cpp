#include "output/own_files.hpp"

#include <algorithm>
#include <array>
#include <fstream>

#include "core/cgns_support.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/conditions/inflow_table.hpp"
#include "mesh/read/cgns_tree.hpp"
#include "output/file.hpp"
#include "output/hdf5_file.hpp"
#include "output/solution_file.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

/// How a text file of some format begins, without its spaces. Only a table keeps its line ends.
struct Opening {
  std::string_view name;
  std::string_view text;
};

constexpr std::array openings{
    Opening{"summary.json", R"({"format":1,"version":")"},
    Opening{"history.csv", "level,iteration,seconds,residual,cl,cd\n"},
    Opening{"history.csv", "level,iteration,seconds,residual,cl,cd,time\n"},
    Opening{"surface.csv", "side,x,y,cp,cf,yplus\n"},
    Opening{"surface.csv", "side,x,y,cp,cf,yplus,block,temperature,heat_flux\n"},
    Opening{"surface.csv", "side,x,y,cp,cf,yplus,block,temperature,heat_flux,turbulence_index\n"},
    Opening{"solution.xmf", R"(<?xmlversion="1.0"?><XdmfVersion="2.0"><Domain><GridName="flow"GridType="Uniform">)"},
    Opening{"solution.xmf", R"(<?xmlversion="1.0"?><XdmfVersion="2.0"><Domain><GridName="flow"GridType="Collection")"},
    Opening{"polar.csv", "alpha,cl,cd,cm,dcl_dalpha,converged,iterations,seconds\n"},
    Opening{"polar.csv", "alpha,cl,cd,cm,dcl_dalpha,converged,iterations,seconds,mach\n"},
    Opening{"polar.csv", "alpha,cl,cd,cm,dcl_dalpha,converged,iterations,seconds,reynolds\n"},
    Opening{"polar.csv", "alpha,cl,cd,cm,dcl_dalpha,converged,iterations,seconds,transition_upper,transition_lower\n"},
    Opening{"polar.csv",
            "alpha,cl,cd,cm,dcl_dalpha,converged,iterations,seconds,mach,transition_upper,transition_lower\n"},
    Opening{"polar.csv",
            "alpha,cl,cd,cm,dcl_dalpha,converged,iterations,seconds,reynolds,transition_upper,transition_lower\n"},
    Opening{"gradient.json", R"({"cd":{"value":)"},
    Opening{"gradient.json", R"({"cl":{"value":)"},
    Opening{"gradient.json", R"({"cm":{"value":)"},
    Opening{"stability.json", R"({"stable":)"},
    Opening{"optimize.json", R"({"fingerprint":")"},
    Opening{"optimize.csv", "iteration,cd,cl,cm,area,alpha,seconds"},
    Opening{"optimized.dat", "optimizedbysteadfast"},
    Opening{"sweep.json", R"({"cases":)"},
    Opening{"sweep.jsonl", R"({"fingerprint":")"},
    Opening{"refine.json", R"({"cl":{"values":[)"},
    Opening{"compare.csv", "method,converged,iterations,seconds,residual,cl,cd\n"}};

std::string head_of(const fs::path& file, std::size_t bytes = 256) {
  std::string head(bytes, '\0');
  head.resize(std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head)).gcount());
  return head;
}

/// Also true if the head ends before the opening does.
bool begins_as(std::string_view head, std::string_view opening) {
  return head.starts_with(opening) || opening.starts_with(head);
}

bool is_own_text(const fs::path& file) {
  const bool is_table = file.extension() == ".csv";
  const fs::path name = file.extension() == ".xmf" ? "solution.xmf" : file.filename();
  std::string head = head_of(file);
  if (head.size() > 1 && head.find_first_not_of(" \r\n") == std::string::npos) return false;
  std::erase_if(head, [=](char letter) { return letter == ' ' || letter == '\r' || (letter == '\n' && !is_table); });
  return std::ranges::any_of(openings,
                             [&](const Opening& own) { return own.name == name && begins_as(head, own.text); });
}

/// Its columns begin with the keys that were varied.
bool is_own_sweep_table(const fs::path& file) {
  const std::string header = head_of(file, 4096);
  const std::size_t results = header.find(",cl,cd,cm,converged,iterations,seconds");
  const std::size_t end = header.find('\n');
  if (results >= end) return header.empty();
  return std::ranges::all_of(
      split(std::string_view(header).substr(results + 1, end - results - 1), ','), [](auto name) {
        return is_among(name,
                        "cl cd cm converged iterations seconds alpha transition_upper transition_lower directory");
      });
}

bool names_steadfast(hid_t file) { return to_text(hdf5::read_attribute(file, "program")).starts_with("steadfast"); }

/// An HDF5 file that is cut short cannot be opened, so the description beside it must vouch for it.
bool is_own_solution(const fs::path& file) {
  try {
    return names_steadfast(hdf5::open_file(file));
  } catch (const hdf5::Error&) {
    return begins_as(head_of(file), "\x89HDF") && is_own_file(fs::path(file).replace_extension(".xmf"));
  }
}

bool is_own_cgns(const fs::path& file) {
  try {
    if constexpr (has_cgns) {
      const CgnsFile tree(file);
      const auto base = tree.root().child("CGNSBase_t", "Base");
      const auto state = base ? base->child("ReferenceState_t") : std::nullopt;
      return state && state->text_of("Descriptor_t") == "Free stream" && !base->children("Zone_t").empty() &&
             base->children("Zone_t")[0].name().starts_with("Zone");
    }
    return false;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

bool is_own_file(const fs::path& file) {
  std::error_code absent;
  if (!fs::is_regular_file(file, absent) || !std::ifstream(file)) return false;
  if (file.filename() == "sweep.csv") return is_own_sweep_table(file);
  if (file.extension() == ".h5") return is_own_solution(file);
  return file.extension() == ".cgns" ? is_own_cgns(file) : is_own_text(file);
}

bool is_result_name(const fs::path& name) {
  return is_among(name.string(), "solution.h5 solution.cgns sweep.csv gradient.h5 stability.h5") ||
         std::ranges::any_of(openings, [&](const Opening& own) { return own.name == name; });
}

bool is_whole_solution(const fs::path& file) {
  try {
    const hdf5::Handle handle = hdf5::open_file(file);
    return names_steadfast(handle) &&
           hdf5::size_of_array(handle, group_of_block(0, blocks_in(handle)) + "flow/pressure").ni > 0;
  } catch (const hdf5::Error&) {
    return false;
  }
}

Inputs::Inputs(const Case& setup, const std::vector<Segment>& segments) : files_(setup.inputs) {
  for (const Segment& segment : segments) {
    if (segment.table) files_.push_back(segment.table->path);
  }
}

bool Inputs::include(const fs::path& file) const {
  return std::ranges::any_of(files_, [&](const fs::path& input) { return is_same_file(input, file); });
}

void Inputs::require_replaceable(const fs::path& file) const {
  std::error_code absent;
  if (!fs::exists(fs::symlink_status(file, absent))) return;
  if (include(file)) {
    throw InputError("the results would overwrite the input {}; choose another output.directory", file.string());
  }
  if (!is_own_file(file)) {
    throw InputError(
        "the results would overwrite {}, which steadfast did not write; move it, or choose another "
        "output.directory",
        file.string());
  }
}

}  // namespace steadfast
