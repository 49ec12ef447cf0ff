#include <nlohmann/json.hpp>
#include <numbers>

#include "config/command_line.hpp"
#include "config/table.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "geometry/section.hpp"
#include "output/result_files.hpp"
#include "platform/launcher.hpp"
#include "run/case_identity.hpp"
#include "script.hpp"

namespace steadfast {
namespace {

using Json = nlohmann::json;

/// In Selig's order, clustered at both edges, with the foremost point in the middle.
Json points_of(const AirfoilSection& section) {
  constexpr int intervals = 100;  // on each side
  const double front = section.symmetric() ? section.perimeter() / 2 : section.farthest({-1, 0});
  Json points;
  for (int k = intervals; k >= -intervals; --k) {
    const double share = square(std::sin(std::numbers::pi / 2 * k / intervals));
    const Point point = section(std::lerp(front, k > 0 ? section.perimeter() : 0, share));
    points.push_back({point.x, point.y});
  }
  return points;
}

/// JSON cannot hold a name that is not UTF-8.
Json bytes_of(const std::string& text) { return std::vector<unsigned char>(text.begin(), text.end()); }

/// The keys that are not at their defaults, and the PETSc options, as the library takes them.
Json options_of(const Case& setup, const Words& petsc) {
  const auto defaults = option_values({});
  Json options = Json::object();
  for (const auto& option : option_values(setup)) {
    const bool is_given =
        std::ranges::count(defaults, option) == 0 || (option.first == "flow.model" && setup.flow.model_is_given);
    if (is_given || option.first.starts_with("optimize.")) options[option.first] = bytes_of(to_text(option.second));
  }
  for (std::size_t k = 0; k < petsc.size(); ++k) {
    const std::string& name = petsc[k];
    const bool has_value = k + 1 < petsc.size() && (!petsc[k + 1].starts_with('-') || to_number(petsc[k + 1]));
    options[name] = bytes_of(has_value ? petsc[++k] : "");
  }
  return options;
}

/// That of its first flow, with what is asked of the design.
std::string identity_of_optimization(Case setup) {
  std::string text = CaseIdentity().of(setup);
  const OptionTable table(setup);
  for (const Option& option : table.options()) {
    if (option.key.starts_with("optimize.") && option.role != Role::limit) text += '\n' + to_text(option.value());
  }
  return digest_of_bytes(text);
}

}  // namespace

Verdict optimize_command(const Words& words) {
  const Case setup = case_from_words(words);
  if (setup.mesh.airfoil.empty())
    throw InputError(
        "optimize changes a section and meshes it anew, so it needs mesh.airfoil; `steadfast gradient` works on any "
        "grid");
  if (setup.time.step) throw InputError("the command optimize is about steady states: leave out time.step");
  if (setup.flow.is_axisymmetric()) throw InputError("optimize needs a planar flow.geometry");
  const AirfoilSection section = load_section("mesh.airfoil", setup.mesh.airfoil, edge_for(setup.mesh, setup.flow));
  const Inputs inputs(setup, {});
  for (const char* name : {"optimize.json", "optimize.csv", "optimized.dat"})
    inputs.require_replaceable(setup.output.directory / name);

  const Json request{{"name", setup.name},
                     {"options", options_of(setup, sort_arguments(words).petsc)},
                     {"section", points_of(section)},
                     {"notes", section.notes()},
                     {"warnings", section.warnings()},
                     {"fingerprint", identity_of_optimization(setup)},
                     {"rank", launcher_rank().value_or(0)}};
  return become({"optimize", {"numpy", "scipy"}, true}, {},
                request.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace steadfast
