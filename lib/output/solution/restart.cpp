#include "output/solution/restart.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <functional>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "output/solution/grid_fit.hpp"
#include "output/solution/hdf5_file.hpp"
#include "output/solution/solution_file.hpp"

namespace steadfast {
namespace {

using hdf5::Handle;

/// A block of a solution in a file or in memory. Its arrays have names such as "mesh/x" and "flow/u".
struct StoredBlock {
  std::function<Extent(const std::string&)> size;
  std::function<std::vector<double>(const std::string&, Box)> read;
};

StoredBlock block_in_file(hid_t file, const std::string& group) {
  return {[=](const std::string& name) { return hdf5::size_of_array(file, group + name); },
          [=](const std::string& name, Box box) { return hdf5::read_box(file, group + name, box); }};
}

/// Of a whole field, where the block's values begin at `first_cell`.
StoredBlock block_in_memory(const FlowField& field, const Grid& nodes, std::size_t first_cell) {
  const auto size = [&nodes](const std::string& name) {
    return name.starts_with("mesh/") ? Extent{nodes.ni, nodes.nj} : nodes.cells();
  };
  const auto read = [&field, &nodes, first_cell](const std::string& name, Box box) {
    const double* cells = name.starts_with("flow/") ? &field.variables.at(name.substr(5))[first_cell] : nullptr;
    const auto axis = name == "mesh/x" ? &Point::x : &Point::y;
    std::vector<double> values;
    for (int j = box.j0; j < box.j0 + box.nj; ++j) {
      for (int i = box.i0; i < box.i0 + box.ni; ++i)
        values.push_back(cells != nullptr ? cells[j * (nodes.ni - 1) + i] : nodes(i, j).*axis);
    }
    return values;
  };
  return {size, read};
}

/// Where the centre of a cell lies between the centres of two cells of the stored grid, along one index.
struct Between {
  int low = 0;
  int high = 0;
  double weight = 0;  ///< of `high`
};

/// The distances of the middles of a side's faces from its start, over its length.
std::vector<double> middles_of(const std::vector<Point>& side) {
  std::vector<double> middles;
  double arc = 0;
  for (std::size_t k = 1; k < side.size(); ++k) {
    const double width = length(side[k] - side[k - 1]);
    middles.push_back((arc += width) - 0.5 * width);
  }
  for (double& middle : middles) middle /= arc;
  return middles;
}

/// Of each cell along a side. An adapted grid has its nodes in other places than the grid that it came from, so sides
/// that differ in their counts and have the same ends are matched by length. Any others are matched by index.
std::vector<Between> locate(const std::vector<Point>& side, const std::vector<Point>& stored) {
  const int cells = static_cast<int>(side.size()) - 1;
  const int last = static_cast<int>(stored.size()) - 2;
  const std::vector<double> ours = middles_of(side), theirs = middles_of(stored);
  const auto meet = [&](Point a, Point b) { return length(a - b) < 1e-3 * length(side[1] - side[0]); };
  const bool by_length = side.size() != stored.size() && meet(side[0], stored[0]) && meet(side.back(), stored.back());
  std::vector<Between> places;
  for (int k = 0; k < cells; ++k) {
    double position = (k + 0.5) * (last + 1) / cells - 0.5;
    if (by_length && last > 0) {
      const auto high = std::lower_bound(theirs.begin() + 1, theirs.end() - 1, ours[k]);
      position = static_cast<double>(high - theirs.begin()) - (*high - ours[k]) / (*high - high[-1]);
    }
    position = std::clamp(position, 0.0, 1.0 * last);
    const int low = static_cast<int>(position);
    places.push_back({low, std::min(low + 1, last), position - low});
  }
  return places;
}

/// How a block lies in the stored one.
struct Fit {
  Extent stored;
  std::vector<Between> columns, rows;
};

/// Appends the values on a box of a block.
void read_variable(const StoredBlock& block, const std::string& name, const Fit& fit, Box box,
                   std::vector<double>& values) {
  if (block.size("flow/" + name) != fit.stored) throw InputError("/flow/{} does not have a value per cell", name);
  const auto columns = std::span(fit.columns).subspan(box.i0, box.ni);
  const auto rows = std::span(fit.rows).subspan(box.j0, box.nj);
  const Box part{columns[0].low, rows[0].low, columns.back().high - columns[0].low + 1,
                 rows.back().high - rows[0].low + 1};
  const std::vector<double> source = block.read("flow/" + name, part);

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

SideCurves read_outline(const StoredBlock& block, Extent nodes) {
  const std::array<Box, 4> sides{
      {{0, 0, 1, nodes.nj}, {nodes.ni - 1, 0, 1, nodes.nj}, {0, 0, nodes.ni, 1}, {0, nodes.nj - 1, nodes.ni, 1}}};
  SideCurves outline;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    const auto x = block.read("mesh/x", sides[side]);
    const auto y = block.read("mesh/y", sides[side]);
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

/// The stored block must have the outline of ours.
Fit fit_of(const StoredBlock& stored, const FlowField& field, std::size_t block, const SideCurves& outline) {
  const Extent nodes = stored.size("mesh/x");
  if (nodes.ni < 2 || nodes.nj < 2) throw InputError("its grid has no cells");
  // A short side of a small block may have a single cell on a coarser grid.
  double least_extent = 0;
  for (const std::vector<Point>& side : outline) {
    for (const Point node : side)
      least_extent = std::max(least_extent, field.blocks.size() > 1 ? 4 * length(node - side[0]) : 0);
  }
  const SideCurves theirs = read_outline(stored, nodes);
  if (const auto side = first_different_side(theirs, outline, least_extent)) {
    throw InputError("its {}x{} grid does not fit this {}x{} one: their sides {} are not the same curve", nodes.ni,
                     nodes.nj, field.blocks[block].ni + 1, field.blocks[block].nj + 1, name_of(*side));
  }
  const auto along = [&](Side side) { return locate(outline[static_cast<int>(side)], theirs[static_cast<int>(side)]); };
  return {{nodes.ni - 1, nodes.nj - 1}, along(Side::jmin), along(Side::imin)};
}

/// Replaces the field's variables by the stored ones of these names. Returns whether the grids have the same size.
bool fit_into(FlowField& field, const std::vector<StoredBlock>& stored, const std::vector<std::string>& names,
              const std::vector<SideCurves>& outlines) {
  const std::size_t blocks = stored.size();
  if (blocks != field.blocks.size())
    throw InputError("its grid has {} block{}, and this one has {}", blocks, blocks == 1 ? "" : "s",
                     field.blocks.size());
  std::vector<Fit> fits(blocks);
  for (std::size_t block = 0; block < blocks; ++block)
    fits[block] = in_block(block, blocks, [&] { return fit_of(stored[block], field, block, outlines[block]); });

  field.variables.clear();
  field.rates.clear();
  for (const auto& [block, box, nodes] : field.parts) {
    for (const std::string& name : names) read_variable(stored[block], name, fits[block], box, field.variables[name]);
  }
  return std::ranges::equal(fits, field.blocks, {}, &Fit::stored);
}

void read_into(Restart& restart, const std::filesystem::path& path, const std::vector<SideCurves>& outlines) {
  if (access(path.c_str(), R_OK) != 0) throw InputError("{}", std::strerror(errno));
  if (std::filesystem::is_directory(path)) throw InputError("it is a directory; name the solution.h5 in it");
  const Handle file = hdf5::open_file(path);
  check_format(file);
  std::vector<StoredBlock> stored(blocks_in(file));
  for (std::size_t block = 0; block < stored.size(); ++block)
    stored[block] = block_in_file(file, group_of_block(block, stored.size()));
  const auto group = [&](std::size_t block, const char* name) {
    return Handle(H5Gopen2(file, (group_of_block(block, stored.size()) + name).c_str(), H5P_DEFAULT));
  };

  FlowField& field = restart.field;
  const bool is_same_grid = fit_into(field, stored, hdf5::members_of(group(0, "flow")), outlines);
  restart.flow = read_settings(group(0, "flow"));
  check_values(restart);
  if (!is_same_grid) return;
  std::size_t cells = 0;
  for (const auto& [block, box, nodes] : field.parts) {
    read_rates(field, group(block, "."), box);
    cells += box.size();
  }
  if (std::ranges::any_of(field.rates, [&](const auto& rate) { return rate.second.size() != cells; }))
    throw InputError("some blocks have no /rates");
}

std::vector<SideCurves> outlines_of(MPI_Comm comm, const FlowField& field) {
  std::vector<SideCurves> outlines(field.blocks.size());
  for (int block = 0; block < std::ssize(outlines); ++block) outlines[block] = side_curves_of(comm, field, block);
  return outlines;
}

}  // namespace

Restart read_restart(MPI_Comm comm, const std::filesystem::path& path, FlowField target) {
  const std::vector<SideCurves> outlines = outlines_of(comm, target);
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

Restart fitted_restart(MPI_Comm comm, const Restart& whole, FlowField target) {
  const std::vector<SideCurves> outlines = outlines_of(comm, target);
  std::vector<StoredBlock> stored;
  std::size_t first_cell = 0;
  for (const FieldPart& part : whole.field.parts) {
    stored.push_back(block_in_memory(whole.field, part.nodes, first_cell));
    first_cell += part.box.size();
  }
  std::vector<std::string> names;
  for (const auto& variable : whole.field.variables) names.push_back(variable.first);

  Restart restart{std::move(target), whole.flow};
  collectively(comm, [&] {
    at_place("cannot start from the given result", [&] {
      fit_into(restart.field, stored, names, outlines);
      check_values(restart);
    });
  });
  return restart;
}

}  // namespace steadfast
