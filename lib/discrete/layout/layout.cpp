#include "discrete/layout/layout.hpp"

#include <petscdmda.h>

#include "core/collective.hpp"

namespace steadfast {
namespace {

/// The DMDA gives the vectors and their layout. Its ghost points know no cuts, so the halo is ours.
Handle<DM, DMDestroy> make_dmda(MPI_Comm comm, const Partition& partition, int unknowns) {
  std::array<std::vector<PetscInt>, 2> widths;
  for (int axis = 0; axis < 2; ++axis) {
    const std::vector<int>& starts = partition.starts[axis];
    for (int piece = 0; piece < partition.pieces(axis); ++piece)
      widths[axis].push_back(starts[piece + 1] - starts[piece]);
  }
  Handle<DM, DMDestroy> dmda;
  check(DMDACreate2d(comm, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_BOX, partition.cells().ni,
                     partition.cells().nj, partition.pieces(0), partition.pieces(1), unknowns, 0, widths[0].data(),
                     widths[1].data(), dmda.out()));
  check(DMSetUp(dmda));
  return dmda;
}

}  // namespace

std::vector<Index> ring_of(const Box& box) {
  std::vector<Index> ring{{-1, -1}, {box.ni, -1}, {-1, box.nj}, {box.ni, box.nj}};
  for (const int j : {-2, -1, box.nj, box.nj + 1}) {
    for (int i = 0; i < box.ni; ++i) ring.push_back({i, j});
  }
  for (int j = 0; j < box.nj; ++j) {
    for (const int i : {-2, -1, box.ni, box.ni + 1}) ring.push_back({i, j});
  }
  return ring;
}

Layout::Layout(MPI_Comm communicator, const Atlas& atlas, Partition pieces, int unknowns_of_a_cell)
    : comm(communicator),
      unknowns(unknowns_of_a_cell),
      partition(std::move(pieces)),
      box(partition.box(rank_of(comm))),
      frame(box.ni, box.nj),
      segments(atlas.domain().segments),
      line_axis(wall_normal_axis(atlas.domain())),
      dm(make_dmda(comm, partition, unknowns)),
      numbers(frame.size, -1) {
  const PetscInt first = partition.first_number(rank_of(comm));
  frame.for_each_cell([&](int cell, int k) { numbers[k] = first + cell; });

  std::vector<PetscSFNode> leaves;
  for (const auto& [i, j] : ring_of(box)) {
    const Place place = atlas.locate({box.i0 + i, box.j0 + j});
    if (place.kind != Place::Kind::cell) continue;
    const Owned owner = partition.owner(place.index);
    leaves.push_back({owner.rank, owner.cell});
    halo_positions.push_back(frame.at(i, j));
    numbers[frame.at(i, j)] = partition.number(place.index);
  }
  halo = StarForest(comm, box.size(), leaves);
}

OwnedVec Layout::make_vector() const {
  OwnedVec vector;
  check(DMCreateGlobalVector(dm, vector.out()));
  return vector;
}

void Layout::name_fields(const std::vector<std::string>& names) const {
  for (int e = 0; e < unknowns; ++e) check(DMDASetFieldName(dm, e, names[e].c_str()));
}

}  // namespace steadfast
