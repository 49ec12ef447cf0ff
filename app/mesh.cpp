#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "commands.hpp"
#include "config/command_line.hpp"
#include "mesh/describe.hpp"
#include "mesh/reference.hpp"
#include "output/result_files.hpp"
#include "platform/memory.hpp"
#include "run/display.hpp"
#include "run/memory_need.hpp"

namespace steadfast {
namespace {

/// The grid and its boundaries, as the plotting script takes them.
std::string picture_json(const Domain& domain) {
  nlohmann::json json{{"title", domain.source}};
  for (const Grid& grid : domain.blocks) {
    nlohmann::json block{{"ni", grid.ni}};
    for (const auto& [name, axis] : {std::pair{"x", &Point::x}, {"y", &Point::y}}) {
      nlohmann::json& values = block[name];
      for (const Point node : grid.nodes) values.push_back(node.*axis);
    }
    json["blocks"].push_back(std::move(block));
  }
  const auto add = [&](const Segment& range, std::string_view condition) {
    json["ranges"].push_back({{"block", range.block + 1},
                              {"side", name_of(range.side)},
                              {"first", range.begin + 1},
                              {"last", range.end + 1},
                              {"condition", condition}});
  };
  for (const Segment& segment : domain.segments) add(segment, kind_of(segment));
  for (const Segment& range : domain.unset) add(range, "no condition");
  return json.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

}  // namespace

Verdict mesh_command(const Words& words) {
  survive_failed_writes();
  const Console console = Console::serial();
  const Request request = parse_request(words, {"picture"});
  const auto& [setup, extras] = request;
  const bool writes_text = !setup.output.grid.empty() || extras.contains("picture");
  const double free = free_memory();
  const Domain domain =
      survey_domain(setup, [&](const GridSize& size) { require_memory_to_mesh(size, writes_text, free); });

  show_domain(console, domain, true);
  for (const std::string& line : locate_sides(domain)) console.paragraph(line);
  for (const std::string& line : quality_report(domain)) console.paragraph(line);
  console.paragraph(reference_text(setup, domain));
  if (!domain.unset.empty()) {
    console.paragraph(
        fmt::format("note: to solve this grid, give each range that has no condition one, as in "
                    "--{} wall; 'steadfast options' lists the conditions",
                    key_of(domain.unset.front())));
  }
  for (const std::string& warning : input_warnings_about(setup, domain)) console.warn(warning);
  write_requested_grid(setup, domain);
  if (!setup.output.grid.empty()) console.line("grid written to " + setup.output.grid.string());
  for (const std::string& word : sort_arguments(words).petsc)
    console.warn(word + " was not used: mesh does not run PETSc");
  if (!extras.contains("picture")) return {};
  return run_in_python("plot", {"--grid-picture=" + extras.at("picture")}, picture_json(domain));
}

}  // namespace steadfast
