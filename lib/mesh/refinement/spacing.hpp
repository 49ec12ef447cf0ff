#pragma once

#include "mesh/refinement/resample.hpp"

// A structured grid is refined by whole rows of cells, so that its blocks still meet node to node.
namespace steadfast {

/// A number for each row of cells: by block, by the axis that counts the rows, and by their index.
using RowValues = std::vector<std::array<std::vector<double>, 2>>;

RowValues zeros_for(const std::vector<Extent>& blocks);
double total_of(const RowValues& values);

/// The axes of the blocks, in as few sets as can each be coarsened alone.
struct Directions {
  std::vector<std::array<int, 2>> of;  ///< each block's two axes
  int count = 0;
};
Directions directions_of(const Domain& domain);

/// The places of a grid with few cells on which the sum of the rows' `errors` falls to the share `reduction`, if each
/// falls with the square of its row's width. No row becomes wider, and the widths change smoothly. The grid has at most
/// `most_cells`, whatever that leaves of the errors.
/// The `even_share` of the error is taken to arise evenly, since no estimate sees all of it.
std::vector<NodePlaces> adapted_places(const Domain& domain, const RowValues& errors, double even_share,
                                       double reduction, double most_cells);

}  // namespace steadfast
