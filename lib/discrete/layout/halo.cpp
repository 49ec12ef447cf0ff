#include "discrete/layout/halo.hpp"

#include "core/collective.hpp"

namespace steadfast {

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

Halo::Halo(MPI_Comm comm, const Atlas& atlas, const Partition& partition, const Frame& frame)
    : numbers_(frame.size, -1) {
  const Box box = partition.box(rank_of(comm));
  PetscInt number = partition.first_number(rank_of(comm));
  for (int j = 0; j < box.nj; ++j) {
    for (int i = 0; i < box.ni; ++i) numbers_[frame.at(i, j)] = number++;
  }
  std::vector<PetscSFNode> leaves;
  for (const auto& [i, j] : ring_of(box)) {
    const Place place = atlas.locate({box.i0 + i, box.j0 + j});
    if (place.kind != Place::Kind::cell) continue;
    const Owned owner = partition.owner(place.index);
    leaves.push_back({owner.rank, owner.cell});
    positions_.push_back(frame.at(i, j));
    numbers_[frame.at(i, j)] = partition.number(place.index);
  }
  forest_ = StarForest(comm, box.size(), leaves);
}

void Halo::fill(const KernelContext& context, const double* unknowns, const double* direction) {
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    constexpr int n = Sys::unknowns;
    const std::array sent{unknowns, direction};
    const int arrays = direction == nullptr ? 1 : 2;
    for (int a = 0; a < arrays; ++a) {
      received_[a].resize(positions_.size() * n + 1);
      forest_.start_fetch(sent[a], received_[a].data(), n);
    }
    with_best_isa([&](auto isa) { kernels::fill_planes<isa>(context, unknowns, direction); });
    for (int a = 0; a < arrays; ++a) forest_.finish_fetch(sent[a], received_[a].data(), n);

    for (std::size_t leaf = 0; leaf < positions_.size(); ++leaf) {
      const double* values = &received_[0][leaf * n];
      if (direction == nullptr) {
        set_cell<Sys>(context.fields, positions_[leaf], cell_from_unknowns<Sys>(values));
        continue;
      }
      std::array<Dual<double, 1>, n> q{};
      for (int e = 0; e < n; ++e) {
        q[e].value = values[e];
        q[e].slope[0] = received_[1][leaf * n + e];
      }
      set_cell<Sys>(context.fields, positions_[leaf], cell_from_unknowns<Sys>(q.data()));
    }
  });
}

}  // namespace steadfast
