#include "core/star_forest.hpp"

#include <map>

namespace steadfast {

StarForest::StarForest(MPI_Comm comm, int roots, const std::vector<PetscSFNode>& leaves)
    : leaves_(static_cast<int>(leaves.size())) {
  std::vector<PetscSFNode> remote = leaves;
  check(PetscSFCreate(comm, forest_.out()));
  check(PetscSFSetGraph(forest_, roots, leaves_, nullptr, PETSC_COPY_VALUES, remote.data(), PETSC_COPY_VALUES));
  check(PetscSFSetUp(forest_));
}

MPI_Datatype StarForest::record(std::size_t bytes) {
  static std::map<std::size_t, MPI_Datatype> types;
  const auto [entry, is_new] = types.try_emplace(bytes, MPI_DATATYPE_NULL);
  if (is_new) {
    MPI_Type_contiguous(static_cast<int>(bytes / sizeof(int)), MPI_INT, &entry->second);
    MPI_Type_commit(&entry->second);
  }
  return entry->second;
}

}  // namespace steadfast
