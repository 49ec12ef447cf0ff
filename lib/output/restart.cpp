#include "output/restart.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/read/place.hpp"
#include "output/grid_fit.hpp"
#include "output/hdf5_file.hpp"
#include "output/solution_file.hpp"

namespace steadfast {
namespace {

using hdf5::Handle;

/// Where the centre of a cell lies between the centres of two cells of the stored grid, along one index.
struct Between {
  int low = 0;
  int high = 0;
  double weight = 0;  ///< of `high`
};

std::vector<Between> locate(int first, int count, int cells, int stored_cells) {
  std::vector<Between> places;
  for (int k = first; k < first + count; ++k) {
    const double position = std::clamp((k + 0.5) * stored_cells / cells - 0.5, 0.0, stored_cells - 1.0);
    const int low = static_cast<int>(position);
    places.push_back({low, std::min(low + 1, stored_cells - 1), position - low});
  }
  return places;
}

/// Appends the values on a box of a block of so many `cells`.
void read_variable(hid_t flow, const std::string& name, Extent stored, Extent cells, Box box,
                   std::vector<double>& values) {
  if (hdf5::size_of_array(flow, name) != stored) throw InputError("/flow/{} does not have a value per cell", name);
  const auto columns = locate(box.i0, box.ni, cells.ni, stored.ni);
  const auto rows = locate(box.j0, box.nj, cells.nj, stored.nj);
  const Box part{columns[0].low, rows[0].low, columns.back().high - columns[0].low + 1,
                 rows.back().high - rows[0].low + 1};
  const std::vector<double> source = hdf5::read_box(flow, name, part);

  const auto along_i = [&](const Between& i, int j) {
    const double* row = &source[static_cast<std::size_t>(j - part.j0) * part.ni];
    return std::lerp(row[i.low - part.i0], row[i.high - part.i0], i.weight);
  };
  for (const Between& j : rows) {
    for (const Between& i : columns) values.push_back(std::lerp(along_i(i, j.low), along_i(i, j.high), j.weight));
  }
}

void check_format(hid_t file) {
  const OptionValue format = hdf5::read_attribute(file, "format");
  const double* version = std::get_if<double>(&format);
  if (version == nullptr || !(*version >= 1)) throw InputError("it has no format number, so it is not a solution.h5");
  if (*version > solution_format) {
    throw InputError("it has format version {}, and steadfast {} reads up to version {}: use a newer steadfast",
                     *version, STEADFAST_VERSION, solution_format);
  }
}

FlowSettings read_settings(hid_t flow) {
  constexpr std::string_view section = "flow.";
  Case origin;
  const OptionTable table(origin);
  for (const Option& option : table.options()) {
    if (!option.key.starts_with(section)) continue;
    const std::string text = to_text(hdf5::read_attribute(flow, option.key.substr(section.size())));
    if (!text.empty()) option.assign(text);
  }
  require_complete_flow(origin.flow);
  return origin.flow;
}

SideCurves read_outline(hid_t block, Extent nodes) {
  const std::array<Box, 4> sides{
      {{0, 0, 1, nodes.nj}, {nodes.ni - 1, 0, 1, nodes.nj}, {0, 0, nodes.ni, 1}, {0, nodes.nj - 1, nodes.ni, 1}}};
  SideCurves outline;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    const auto x = hdf5::read_box(block, "mesh/x", sides[side]);
    const auto y = hdf5::read_box(block, "mesh/y", sides[side]);
    for (std::size_t k = 0; k < x.size(); ++k) outline[side].push_back({x[k], y[k]});
  }
  return outline;
}

void check_values(const Restart& restart) {
  const auto& variables = restart.field.variables;
  for (const char* name : {"u", "v", "pressure"}) {
    if (!variables.contains(name)) throw InputError("it has no /flow/{}", name);
  }
  for (const auto& [name, values] : variables) {
    const bool positive = restart.flow.fluid == Fluid::compressible && (name == "density" || name == "pressure");
    if (!std::ranges::all_of(values, [=](double value) { return std::isfinite(value) && (value > 0 || !positive); })) {
      throw InputError("/flow/{} holds a value that is not {}", name, positive ? "a positive number" : "a number");
    }
  }
}

/// Appends the rates on a box. They serve only a run that goes on in time on the same grid.
void read_rates(FlowField& field, hid_t block, Box box) {
  if (H5Lexists(block, "rates", H5P_DEFAULT) <= 0) return;
  const Handle rates(H5Gopen2(block, "rates", H5P_DEFAULT));
  const OptionValue step = hdf5::read_attribute(rates, "step");
  field.last_step = std::holds_alternative<double>(step) ? std::get<double>(step) : 0;
  if (!(field.last_step > 0)) throw InputError("/rates has no step");
  for (const std::string& name : hdf5::members_of(rates))
    std::ranges::copy(hdf5::read_box(rates, name, box), std::back_inserter(field.rates[name]));
}

/// The cells of a stored block, which must have the outline of ours.
Extent fitting_cells(hid_t stored, const FlowField& field, std::size_t block, const SideCurves& outline) {
  const Extent nodes = hdf5::size_of_array(stored, "mesh/x");
  if (nodes.ni < 2 || nodes.nj < 2) throw InputError("its grid has no cells");
  // A short side of a small block may have a single cell on a coarser grid.
  double least_extent = 0;
  for (const std::vector<Point>& side : outline) {
    for (const Point node : side)
      least_extent = std::max(least_extent, field.blocks.size() > 1 ? 4 * length(node - side[0]) : 0);
  }
  if (const auto side = first_different_side(read_outline(stored, nodes), outline, least_extent)) {
    throw InputError("its {}x{} grid does not fit this {}x{} one: their sides {} are not the same curve", nodes.ni,
                     nodes.nj, field.blocks[block].ni + 1, field.blocks[block].nj + 1, name_of(*side));
  }
  return {nodes.ni - 1, nodes.nj - 1};
}

void read_into(Restart& restart, const std::filesystem::path& path, const std::vector<SideCurves>& outlines) {
  if (access(path.c_str(), R_OK) != 0) throw InputError("{}", std::strerror(errno));
  if (std::filesystem::is_directory(path)) throw InputError("it is a directory; name the solution.h5 in it");
  const Handle file = hdf5::open_file(path);
  check_format(file);
  FlowField& field = restart.field;
  const std::size_t blocks = blocks_in(file);
  if (blocks != field.blocks.size())
    throw InputError("its grid has {} block{}, and this one has {}", blocks, blocks == 1 ? "" : "s",
                     field.blocks.size());
  const auto group = [&](std::size_t block, const char* name) {
    return Handle(H5Gopen2(file, (group_of_block(block, blocks) + name).c_str(), H5P_DEFAULT));
  };
  std::vector<Extent> stored(blocks);
  for (std::size_t block = 0; block < blocks; ++block)
    stored[block] =
        in_block(block, blocks, [&] { return fitting_cells(group(block, "."), field, block, outlines[block]); });

  restart.flow = read_settings(group(0, "flow"));
  const std::vector<std::string> names = hdf5::members_of(group(0, "flow"));
  field.variables.clear();
  field.rates.clear();
  std::size_t cells = 0;
  for (const auto& [block, box, nodes] : field.parts) {
    for (const std::string& name : names)
      read_variable(group(block, "flow"), name, stored[block], field.blocks[block], box, field.variables[name]);
    if (stored == field.blocks) read_rates(field, group(block, "."), box);
    cells += box.size();
  }
  check_values(restart);
  if (std::ranges::any_of(field.rates, [&](const auto& rate) { return rate.second.size() != cells; }))
    throw InputError("some blocks have no /rates");
}

}  // namespace

Restart read_restart(MPI_Comm comm, const std::filesystem::path& path, FlowField target) {
  std::vector<SideCurves> outlines(target.blocks.size());
  for (int block = 0; block < std::ssize(outlines); ++block) outlines[block] = side_curves_of(comm, target, block);
  Restart restart{std::move(target), {}};
  collectively(comm, [&] {
    try {
      read_into(restart, path, outlines);
    } catch (const InputError& error) {
      throw InputError("solver.start: cannot start from {}: {}", path.string(), error.what());
    } catch (const hdf5::Error& error) {
      throw InputError("solver.start: {} is not a whole solution.h5: {}", path.string(), error.what());
    }
  });
  return restart;
}

}  // namespace steadfast
