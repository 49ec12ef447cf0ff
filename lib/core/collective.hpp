#pragma once

#include <mpi.h>

#include <functional>
#include <numeric>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace steadfast {

int rank_of(MPI_Comm comm);
int size_of(MPI_Comm comm);

/// Runs `action`, which must not communicate. If it throws on any rank, every rank throws the error of the lowest
/// such rank, of the same kind, so that no rank is left waiting.
void collectively(MPI_Comm comm, const std::function<void()>& action);

/// As `collectively`, with the action run on rank 0 alone.
void on_root(MPI_Comm comm, const std::function<void()>& action);

/// The text that rank `from` gives.
std::string broadcast(MPI_Comm comm, std::string text, int from = 0);

/// Replaces each value by its reduction over the ranks.
void reduce(MPI_Comm comm, std::span<double> values, MPI_Op operation);
double reduced(MPI_Comm comm, double value, MPI_Op operation);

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
