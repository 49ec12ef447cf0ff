#pragma once

#include <mpi.h>

#include <functional>
#include <span>
#include <string>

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

}  // namespace steadfast
