#pragma once

#include <mpi.h>

#include <numeric>
#include <type_traits>
#include <vector>

#include "core/collective.hpp"

namespace steadfast {

/// Every rank's records, in the order of the ranks, on every rank.
template <class Record, class Allocator>
std::vector<Record> gathered(MPI_Comm comm, const std::vector<Record, Allocator>& own) {
  static_assert(std::is_trivially_copyable_v<Record>);
  const int bytes = static_cast<int>(own.size() * sizeof(Record));
  std::vector<int> counts(size_of(comm));
  MPI_Allgather(&bytes, 1, MPI_INT, counts.data(), 1, MPI_INT, comm);
  std::vector<int> starts(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<Record> all(starts.back() / sizeof(Record));
  MPI_Allgatherv(own.data(), bytes, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE, comm);
  return all;
}

}  // namespace steadfast
