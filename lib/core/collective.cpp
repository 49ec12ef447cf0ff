#include "core/collective.hpp"

#include "core/error.hpp"

namespace steadfast {

int rank_of(MPI_Comm comm) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank;
}

int size_of(MPI_Comm comm) {
  int size = 1;
  MPI_Comm_size(comm, &size);
  return size;
}

void collectively(MPI_Comm comm, const std::function<void()>& action) {
  const int nobody = size_of(comm);
  int first_failed = rank_of(comm);
  enum Kind { other, input, writing };
  int kind = other;
  std::string message;
  try {
    action();
    first_failed = nobody;
  } catch (const std::exception& error) {
    if (dynamic_cast<const InputError*>(&error) != nullptr) kind = input;
    if (dynamic_cast<const WriteError*>(&error) != nullptr) kind = writing;
    message = error.what();
  }
  MPI_Allreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, comm);
  if (first_failed == nobody) return;

  MPI_Bcast(&kind, 1, MPI_INT, first_failed, comm);
  message = broadcast(comm, message, first_failed);
  if (kind == input) throw InputError("{}", message);
  if (kind == writing) throw WriteError(message);
  throw std::runtime_error(message);
}

void on_root(MPI_Comm comm, const std::function<void()>& action) {
  collectively(comm, [&] {
    if (rank_of(comm) == 0) action();
  });
}

std::string broadcast(MPI_Comm comm, std::string text, int from) {
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, from, comm);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, from, comm);
  return text;
}

void reduce(MPI_Comm comm, std::span<double> values, MPI_Op operation) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation, comm);
}

double reduced(MPI_Comm comm, double value, MPI_Op operation) {
  reduce(comm, {&value, 1}, operation);
  return value;
}

}  // namespace steadfast
