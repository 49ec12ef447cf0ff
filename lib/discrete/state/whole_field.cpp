#include "discrete/state/whole_field.hpp"

#include <algorithm>

#include "core/collective.hpp"

namespace steadfast {
namespace {

struct Place {
  int block;
  Box box;
};

/// Copies the rows of a box into a block whose rows have this length, and returns where the next box begins.
template <class T>
const T* paste(const T* from, Box box, T* block, std::size_t row_length) {
  for (int j = 0; j < box.nj; ++j, from += box.ni)
    std::copy_n(from, box.ni, block + (box.j0 + j) * row_length + box.i0);
  return from;
}

}  // namespace

FlowField whole_field(MPI_Comm comm, const FlowField& field) {
  FlowField whole{field.blocks, {}, {}};
  std::vector<std::size_t> first_cell{0};
  for (const auto [ni, nj] : field.blocks) {
    whole.parts.push_back({static_cast<int>(whole.parts.size()), {0, 0, ni, nj}, Grid(ni + 1, nj + 1)});
    first_cell.push_back(first_cell.back() + whole.parts.back().box.size());
  }

  std::vector<Place> places;
  std::vector<Point> nodes;
  for (const FieldPart& part : field.parts) {
    places.push_back({part.block, part.box});
    nodes.insert(nodes.end(), part.nodes.nodes.begin(), part.nodes.nodes.end());
  }
  places = gathered(comm, places);
  nodes = gathered(comm, nodes);
  const Point* node = nodes.data();
  for (const auto& [block, box] : places) {
    Grid& grid = whole.parts[block].nodes;
    node = paste(node, {box.i0, box.j0, box.ni + 1, box.nj + 1}, grid.nodes.data(), grid.ni);
  }

  for (const auto& [name, own] : field.variables) {
    const std::vector<double> by_rank = gathered(comm, own);
    std::vector<double>& values = whole.variables[name] = std::vector<double>(first_cell.back());
    const double* value = by_rank.data();
    for (const auto& [block, box] : places)
      value = paste(value, box, &values[first_cell[block]], field.blocks[block].ni);
  }
  return whole;
}

}  // namespace steadfast
