#include "api/conversions.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "config/command_line.hpp"
#include "config/table.hpp"
#include "mesh/read/block.hpp"
#include "output/summary.hpp"
#include "steadfast/steadfast.hpp"

namespace steadfast {
namespace {

using Json = nlohmann::json;

/// Stands for the name of a file in messages and in summary.json.
constexpr const char* array_label = "<array>";

std::string text_of(const api::Value& value) {
  return std::visit([](const auto& held) { return fmt::to_string(held); }, value);
}

void require_size(const api::Array& array, Extent size, const std::string& name) {
  if (Extent{array.ni, array.nj} != size)
    throw InputError("{} has {}x{} values, where {}x{} are expected", name, array.ni, array.nj, size.ni, size.nj);
  if (array.values.size() != static_cast<std::size_t>(size.ni) * size.nj)
    throw InputError("{} holds {} values, which is not {}x{}", name, array.values.size(), size.ni, size.nj);
}

Grid grid_of(const api::Block& block) {
  const Extent size{block.x.ni, block.x.nj};
  if (size.ni < 2 || size.nj < 2) throw InputError("{}x{} nodes make no cell", size.ni, size.nj);
  require_size(block.x, size, "x");
  require_size(block.y, size, "y");
  require_within_limit(std::ssize(block.x.values));
  Grid grid(size.ni, size.nj);
  for (std::size_t k = 0; k < grid.nodes.size(); ++k) grid.nodes[k] = {block.x.values[k], block.y.values[k]};
  return grid;
}

std::vector<Grid> grids_of(const std::vector<api::Block>& blocks) {
  require_few_enough_blocks(std::ssize(blocks));
  std::vector<Grid> grids(blocks.size());
  for (std::size_t b = 0; b < blocks.size(); ++b)
    grids[b] = in_block(b, blocks.size(), [&] { return grid_of(blocks[b]); });
  return grids;
}

template <class T = double>
std::optional<T> entry_of(const Json& object, const char* name) {
  const auto found = object.find(name);
  return found == object.end() || found->is_null() ? std::nullopt : std::optional(found->template get<T>());
}

double number_of(const Json& object, const char* name) { return entry_of(object, name).value_or(NAN); }

api::Value value_of(const Json& value) {
  if (value.is_boolean()) return value.get<bool>();
  if (value.is_number_integer()) return value.get<int>();
  if (value.is_number()) return value.get<double>();
  return value.get<std::string>();
}

api::Status status_named(const std::string& name) {
  if (name == name_of(Status::converged)) return api::Status::converged;
  if (name == name_of(Status::finished)) return api::Status::finished;
  return name == name_of(Status::diverged) ? api::Status::diverged : api::Status::stopped;
}

}  // namespace

std::vector<std::string> words_of(const api::Case& input) {
  std::vector<std::string> words = input.arguments;
  if (!input.file.empty()) words.push_back((input.file.string().starts_with('-') ? "./" : "") + input.file.string());
  for (const auto& [key, value] : input.options) {
    const std::string text = text_of(value);
    if (!key.starts_with('-') || key.starts_with("--")) {
      words.push_back(fmt::format("{}{}{}{}", key.starts_with('-') ? "" : "--", key, text.empty() ? "" : "=", text));
    } else if (value != api::Value(false)) {
      words.push_back(key);
      if (value != api::Value(true) && !text.empty()) words.push_back(text);
    }
  }
  return words;
}

Case case_of(const api::Case& input, const std::filesystem::path& directory) {
  std::vector<std::string> words = words_of(input);
  for (const auto& [key, is_given] :
       {std::pair{"mesh.airfoil", !input.airfoil.empty()}, {"mesh.file", !input.grid.empty()}}) {
    if (is_given && input.options.contains(key)) throw InputError("give {} or an array in its place, not both", key);
    if (is_given) words.push_back(fmt::format("--{}={}", key, array_label));
  }
  Case setup = case_from_words(words);
  if (!input.airfoil.empty()) {
    std::vector<Point> points(input.airfoil.size());
    std::ranges::transform(input.airfoil, points.begin(), [](api::Point point) { return Point{point.x, point.y}; });
    setup.mesh.airfoil_points = std::make_shared<std::vector<Point>>(std::move(points));
  }
  if (!input.grid.empty()) {
    setup.mesh.file_blocks =
        std::make_shared<std::vector<Grid>>(at_place("the grid", [&] { return grids_of(input.grid); }));
  }
  if (setup.name == array_label) setup.name = input.grid.empty() ? "airfoil" : "grid";
  if (directory.empty()) setup.output = {};
  setup.output.directory = directory;
  return setup;
}

Restart state_of(const api::Result& result) {
  return at_place("cannot start from the given result", [&] {
    if (result.blocks.empty()) throw InputError("it has no field");
    Case origin;
    OptionTable table(origin);
    for (const auto& [key, value] : result.options) {
      if (key.starts_with("flow.")) table.at(key).assign(text_of(value));
    }
    require_complete_flow(origin.flow);

    Restart state{{}, origin.flow};
    FlowField& field = state.field;
    for (Grid& nodes : grids_of(result.blocks)) {
      const int block = static_cast<int>(field.blocks.size());
      const Extent cells = field.blocks.emplace_back(nodes.cells());
      field.parts.push_back({block, {0, 0, cells.ni, cells.nj}, std::move(nodes)});
      for (const auto& variable : result.blocks[0].flow) {
        const auto found = result.blocks[block].flow.find(variable.first);
        if (found == result.blocks[block].flow.end()) throw InputError("block {} has no {}", block + 1, variable.first);
        require_size(found->second, cells, variable.first);
        std::ranges::copy(found->second.values, std::back_inserter(field.variables[variable.first]));
      }
    }
    return state;
  });
}

api::Result result_in(const std::string& summary) {
  const Json json = Json::parse(summary);
  api::Result result;
  result.summary = summary;
  result.converged = json.at("converged");
  result.status = status_named(json.at("status"));
  result.reason = json.at("reason");
  result.warnings = json.at("warnings");
  result.iterations = json.at("iterations");
  result.residual = number_of(json, "residual");
  result.seconds = json.at("seconds");

  result.alpha = json.at("options").at("flow.alpha");
  for (const auto& [key, numbers] :
       {std::pair{"forces", &result.forces}, {"transfers", &result.transfers}, {"error", &result.error}}) {
    const Json entries = json.value(key, Json::object());
    for (const auto& entry : entries.items()) (*numbers)[entry.key()] = number_of(entries, entry.key().c_str());
  }
  result.cl = result.forces["cl"];
  result.cd = result.forces["cd"];
  result.cd_pressure = result.forces["cd_pressure"];
  result.cd_viscous = result.forces["cd_viscous"];
  result.cm = result.forces["cm"];
  const Json transition = json.value("transition", Json::object());
  result.transition_upper = entry_of(transition, "upper");
  result.transition_lower = entry_of(transition, "lower");
  result.dcl_dalpha = entry_of(json, "dcl_dalpha");

  for (const Json& range : json.value("boundaries", Json::array())) {
    result.boundaries.push_back({range.at("block"), range.at("side"), range.at("first"), range.at("last"),
                                 range.at("condition"), entry_of<int>(range, "body"), entry_of(range, "cl"),
                                 entry_of(range, "cd"), entry_of(range, "cm"), entry_of(range, "mass_flow"),
                                 entry_of(range, "total_pressure"), entry_of(range, "total_temperature")});
  }
  for (const auto& option : json.at("options").items()) result.options[option.key()] = value_of(option.value());
  return result;
}

std::map<std::string, api::Estimate> estimates_in(const std::string& refinement) {
  const Json json = Json::parse(refinement);
  std::map<std::string, api::Estimate> estimates;
  for (const auto& item : json.items()) {
    const Json& force = item.value();
    if (!force.is_object()) continue;
    estimates[item.key()] = {entry_of(force, "order"), entry_of(force, "extrapolated"),
                             entry_of(force, "gci"),   force.at("asymptotic"),
                             force.at("note"),         entry_of(force, "error")};
  }
  return estimates;
}

std::vector<api::Face> faces_of(const Surface& surface) {
  std::vector<api::Face> faces;
  const bool has_index =
      std::ranges::any_of(surface.columns, [](const auto& column) { return column.first == "turbulence_index"; });
  for (const WallFace& face : surface.faces) {
    const auto value = [&, row = faces.size()](const char* name) { return surface[name][row]; };
    faces.push_back({face.block + 1, std::string(name_of(face.side)), face.centre.x, face.centre.y, value("cp"),
                     value("cf"), value("yplus"), value("temperature"), value("heat_flux")});
    if (has_index && !std::isnan(value("turbulence_index"))) faces.back().turbulence_index = value("turbulence_index");
  }
  return faces;
}

std::vector<api::Block> blocks_of(const std::vector<Grid>& grids) {
  std::vector<api::Block> blocks;
  for (const Grid& grid : grids) {
    api::Block& block = blocks.emplace_back(api::Block{{grid.ni, grid.nj}, {grid.ni, grid.nj}});
    for (const Point node : grid.nodes) {
      block.x.values.push_back(node.x);
      block.y.values.push_back(node.y);
    }
  }
  return blocks;
}

std::vector<api::Block> blocks_of(const FlowField& whole) {
  std::vector<api::Block> blocks;
  std::size_t first = 0;
  for (const auto& [number, box, grid] : whole.parts) {
    api::Block& block = blocks.emplace_back(blocks_of(std::vector{grid})[0]);
    for (const auto& [name, values] : whole.variables)
      block.flow[name] = {box.ni, box.nj, {values.begin() + first, values.begin() + first + box.size()}};
    first += box.size();
  }
  return blocks;
}

Result solve(const std::vector<std::string>& arguments, MPI_Comm comm) {
  const auto directory = with_standard_errors([&] { return case_from_words(arguments).output.directory; });
  const api::Result run = api::solve({.arguments = arguments}, {directory}, comm);
  return {run.converged || run.status == api::Status::finished,
          run.reason,
          run.iterations,
          run.residual,
          run.alpha,
          run.cl,
          run.cd,
          run.cd_pressure,
          run.cd_viscous,
          run.cm,
          directory};
}

}  // namespace steadfast
