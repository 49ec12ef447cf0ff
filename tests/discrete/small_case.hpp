#pragma once

#include <iterator>
#include <numeric>
#include <random>

#include "config/command_line.hpp"
#include "core/collective.hpp"
#include "discrete/residual/residual.hpp"
#include "mesh/grid_files.hpp"
#include "mesh/sample_grids.hpp"

namespace steadfast::sample {

/// A grid with its conditions.
struct Layout {
  Grid grid;
  SideTexts sides{};
};

/// Six by three, with straight sides and nodes that are scattered inside.
inline Grid distorted_box(int ni = 13, int nj = 10) {
  std::mt19937 engine(1);
  std::uniform_real_distribution<double> scatter(-0.22, 0.22);
  return grid_of(ni, nj, [&](int i, int j) {
    const double share = i == 0 || j == 0 || i == ni - 1 || j == nj - 1 ? 0 : 1;
    return Point{6 * (i + share * scatter(engine)) / (ni - 1), 3 * (j + share * scatter(engine)) / (nj - 1)};
  });
}

/// The discretisation of a layout, with the ranks side by side along `split_axis` as far as they fit.
inline Discretization discretize(const Layout& layout, const std::string& options, MPI_Comm comm = PETSC_COMM_WORLD,
                                 int split_axis = 0) {
  const ScratchFile file(text_of(layout.grid));
  std::istringstream text(options);
  std::vector<std::string> words{std::istream_iterator<std::string>(text), {}};
  words.insert(words.end(), {"--mesh.file", file.path.string()});
  Case setup = case_from_words(words);
  setup.boundary = layout.sides;
  const Domain domain = load_domain(setup);

  KeptNodes nodes{std::vector<int>(domain.grid.ni), std::vector<int>(domain.grid.nj)};
  for (std::vector<int>& row : nodes) std::iota(row.begin(), row.end(), 0);
  const std::optional<Index> pieces = arrange_ranks(domain.grid.cells(), size_of(comm), 1 - split_axis, 2);
  if (!pieces) throw std::runtime_error("too many ranks for this test");
  return {comm, setup, domain, split_evenly(nodes, *pieces)};
}

/// Calls visit(place in this rank's part of a vector, cell of the whole grid, unknown).
template <class Visit>
void for_each_unknown(const Discretization& grid, const Visit& visit) {
  const Box& box = grid.box();
  for (int cell = 0; cell < box.size(); ++cell) {
    for (int e = 0; e < grid.unknowns(); ++e) {
      visit(cell * grid.unknowns() + e, Index{box.i0 + cell % box.ni, box.j0 + cell / box.ni}, e);
    }
  }
}

/// Numbers between -1 and 1 without a pattern, which do not depend on the partition.
inline OwnedVec noise(const Discretization& grid, int seed) {
  OwnedVec vector = grid.make_vector();
  const Writing entries(vector);
  for_each_unknown(grid, [&](int place, Index cell, int e) {
    entries[place] = std::sin(square(seed + 1.7 * cell[0] + 31.3 * cell[1] + 7.9 * e));
  });
  return vector;
}

/// The uniform stream under noise that reaches both signs of the turbulence variable.
inline OwnedVec rough_state(const Discretization& grid) {
  OwnedVec state = grid.make_vector();
  grid.set_uniform(state);
  check(VecAXPY(state, 0.04, noise(grid, 1)));
  return state;
}

inline OwnedVec residual_of(Discretization& grid, Vec state) {
  OwnedVec residual = grid.make_vector();
  grid.residual(state, residual);
  return residual;
}

/// The schemes that a fluid has.
inline std::vector<std::string> schemes_of(bool compressible) {
  std::vector<std::string> schemes{" --scheme.flux central"};
  for (const std::string flux : {" --scheme.flux roe", " --scheme.flux van-leer"}) {
    if (!compressible && flux.ends_with("van-leer")) continue;
    for (const char* kind : {"order 1", "limiter none", "limiter van-albada", "limiter koren"}) {
      schemes.push_back(flux + " --scheme." + kind);
    }
  }
  return schemes;
}

inline const std::string gas = " --flow.mach 0.6";
inline const std::string liquid = " --flow.fluid incompressible";
inline const std::string euler = " --flow.model euler";
inline const std::string laminar = " --flow.model laminar --flow.reynolds 20";
inline const std::string turbulent = " --flow.model spalart-allmaras --flow.reynolds 300";

}  // namespace steadfast::sample
