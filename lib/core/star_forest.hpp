#pragma once

#include <petscsf.h>

#include <map>
#include <vector>

#include "core/petsc.hpp"

namespace steadfast {

/// Moves records between ranks along a PetscSF: each local leaf is tied to a root record on some rank.
class StarForest {
 public:
  StarForest() = default;
  StarForest(MPI_Comm comm, int roots, const std::vector<PetscSFNode>& leaves)
      : leaves_(static_cast<int>(leaves.size())) {
    std::vector<PetscSFNode> remote = leaves;
    check(PetscSFCreate(comm, forest_.out()));
    check(PetscSFSetGraph(forest_, roots, leaves_, nullptr, PETSC_COPY_VALUES, remote.data(), PETSC_COPY_VALUES));
    check(PetscSFSetUp(forest_));
  }

  int leaves() const { return leaves_; }

  /// Starts copying roots, of `count` numbers each, to their leaves. Both arrays are in use until `finish_fetch`.
  template <class T>
  void start_fetch(const T* roots, T* leaves, int count) const {
    check(PetscSFBcastBegin(forest_, record(count * sizeof(T)), roots, leaves, MPI_REPLACE));
  }
  template <class T>
  void finish_fetch(const T* roots, T* leaves, int count) const {
    check(PetscSFBcastEnd(forest_, record(count * sizeof(T)), roots, leaves, MPI_REPLACE));
  }
  template <class T>
  void fetch(const T* roots, T* leaves, int count) const {
    start_fetch(roots, leaves, count);
    finish_fetch(roots, leaves, count);
  }

  /// Copies leaves back to their roots.
  template <class T>
  void put_back(const T* leaves, T* roots, int count) const {
    check(PetscSFReduceBegin(forest_, record(count * sizeof(T)), leaves, roots, MPI_REPLACE));
    check(PetscSFReduceEnd(forest_, record(count * sizeof(T)), leaves, roots, MPI_REPLACE));
  }

  /// Adds leaves to their roots.
  void add_back(const double* leaves, double* roots, int count) const {
    MPI_Datatype type = run_of(MPI_DOUBLE, count);
    check(PetscSFReduceBegin(forest_, type, leaves, roots, MPI_SUM));
    check(PetscSFReduceEnd(forest_, type, leaves, roots, MPI_SUM));
  }

 private:
  /// The type of a record, as a run of ints: PetscSF has fast copies for those.
  static MPI_Datatype record(std::size_t bytes) { return run_of(MPI_INT, static_cast<int>(bytes / sizeof(int))); }

  static MPI_Datatype run_of(MPI_Datatype number, int count) {
    static std::map<std::pair<MPI_Datatype, int>, MPI_Datatype> types;
    const auto [entry, is_new] = types.try_emplace({number, count}, MPI_DATATYPE_NULL);
    if (is_new) {
      MPI_Type_contiguous(count, number, &entry->second);
      MPI_Type_commit(&entry->second);
    }
    return entry->second;
  }

  Handle<PetscSF, PetscSFDestroy> forest_;
  int leaves_ = 0;
};

}  // namespace steadfast
