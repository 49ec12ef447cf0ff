#include "discrete/layout/layout.hpp"

#include <petscdmda.h>

#include "core/collective.hpp"
#include "core/error.hpp"

namespace steadfast {
namespace {

/// The DMDA gives the vectors and their layout. Its ghost points know no cuts, so the halo is ours.
Handle<DM, DMDestroy> make_dmda(MPI_Comm comm, const Partition& partition, int unknowns) {
  Handle<DM, DMDestroy> dmda;
  const std::optional<Index>& ranks = partition.arrangement();
  if (!ranks) return dmda;
  std::array<std::vector<PetscInt>, 2> widths;
  for (const auto& [block, box, rank] : partition.pieces()) {
    if (box.j0 == 0) widths[0].push_back(box.ni);
    if (box.i0 == 0) widths[1].push_back(box.nj);
  }
  const Extent cells = partition.blocks()[0];
  check(DMDACreate2d(comm, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_BOX, cells.ni, cells.nj, (*ranks)[0],
                     (*ranks)[1], unknowns, 0, widths[0].data(), widths[1].data(), dmda.out()));
  check(DMSetUp(dmda));
  return dmda;
}

std::vector<Patch> patches_of(const Partition& partition, int own_rank) {
  std::vector<Patch> patches;
  int position = 0;
  int cell = 0;
  for (const auto& [block, box, rank] : partition.pieces()) {
    if (rank != own_rank) continue;
    patches.push_back({block, box, Frame(box.ni, box.nj, position), cell, partition.line_axes()[block]});
    position = patches.back().frame.end();
    cell += box.size();
  }
  return patches;
}

}  // namespace

Extent extent_of(const std::vector<Extent>& blocks, const std::vector<Segment>& segments) {
  if (blocks.size() == 1) return blocks[0];
  int along = 0;
  for (const Segment& segment : segments) along += segment.condition->is_wall ? segment.end - segment.begin : 0;
  along = std::max(along, static_cast<int>(std::sqrt(count_of(blocks))));
  return {along, static_cast<int>(std::ceil(count_of(blocks) / along))};
}

Layout::Layout(MPI_Comm communicator, const Atlas& atlas, Partition pieces, int unknowns_of_a_cell)
    : comm(communicator),
      unknowns(unknowns_of_a_cell),
      partition(std::move(pieces)),
      segments(atlas.domain().segments),
      extent(extent_of(partition.blocks(), segments)),
      patches(patches_of(partition, rank_of(comm))),
      owned_cells(patches.back().first_cell + patches.back().box.size()),
      first_number(partition.first_number(rank_of(comm))),
      rim(atlas, patches),
      plane_size(Frame::plane_size(rim.end)),
      dm(make_dmda(comm, partition, unknowns)),
      numbers(plane_size, -1) {
  for_each_cell([&](int cell, int k) { numbers[k] = first_number + cell; });
  std::vector<PetscSFNode> leaves;
  for (const auto& [position, place] : rim.copies) {
    leaves.push_back(partition.owner(place.cell));
    halo_positions.push_back(position);
    numbers[position] = partition.number(place.cell);
  }
  halo = StarForest(comm, owned_cells, leaves);
}

OwnedVec Layout::make_vector() const {
  OwnedVec vector;
  if (is_one_rectangle()) {
    check(DMCreateGlobalVector(dm, vector.out()));
    return vector;
  }
  check(VecCreate(comm, vector.out()));
  check(VecSetSizes(vector, owned_cells * unknowns, static_cast<PetscInt>(cell_count()) * unknowns));
  check(VecSetBlockSize(vector, unknowns));
  check(VecSetType(vector, VECSTANDARD));
  return vector;
}

Strips Layout::strips_of(const std::vector<int>& cells) const {
  Strips strips;
  int patch = 0;
  int row_end = 0;
  for (const int cell : cells) {
    while (cell >= patches[patch].first_cell + patches[patch].box.size()) ++patch;
    if (cell >= row_end || cell >= strips.back().first_cell + strips.back().count + widest_vector)
      strips.push_back({patch, cell});
    strips.back().count = cell + 1 - strips.back().first_cell;
    row_end = cell + patches[patch].box.ni - (cell - patches[patch].first_cell) % patches[patch].box.ni;
  }
  return strips;
}

void Layout::name_fields(const std::vector<std::string>& names) const {
  for (int e = 0; e < unknowns && is_one_rectangle(); ++e) check(DMDASetFieldName(dm, e, names[e].c_str()));
}

void Layout::require_one_rectangle(std::string_view user) const {
  if (is_one_rectangle()) return;
  throw InputError("{} needs a grid that is one rectangle of cells, and this one {}", user,
                   partition.blocks().size() > 1 ? fmt::format("has {} blocks", partition.blocks().size())
                                                 : "has a node where three or five cells meet");
}

}  // namespace steadfast
