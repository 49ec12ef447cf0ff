#include "petsc_session.hpp"

#include <petscsys.h>

#include <algorithm>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/petsc_options.hpp"
#include "platform/guest.hpp"

namespace steadfast {
namespace {

std::set<std::string> options_left() {
  std::set<std::string> left;
  for (const auto& option : unread_options()) left.insert(option.first);
  return left;
}

bool is_read_by_finalize(const std::string& name) {
  static const std::set<std::string> names{"options_left",    "options_view", "citations",
                                           "memory_view",     "malloc_view",  "malloc_dump",
                                           "get_total_flops", "objects_dump", "mpidump"};
  return names.contains(name) || name.starts_with("log_view");
}

}  // namespace

void PetscSession::start(const std::string& program, const std::vector<std::string>& options) {
  on_root(MPI_COMM_WORLD, [&] { require_options_files(options); });
  words_ = options;
  words_.insert(words_.begin(), program);
  argv_ = argv_of(words_);
  int count = static_cast<int>(words_.size());
  char** argv = argv_.data();
  // Errors come back as codes and are printed once, by us; the user's -on_error_abort goes on top of this.
  static_cast<void>(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  if (const PetscErrorCode error = PetscInitialize(&count, &argv, nullptr, nullptr); error != 0) {
    throw InputError("PETSc cannot start with its options: {}", message_of(error));
  }
  started_ = true;
  given_ = options_left();
}

std::vector<std::string> PetscSession::unused_options() const {
  std::vector<std::string> unused;
  for (const std::string& name : options_left()) {
    if (given_.contains(name) && !is_read_by_finalize(name)) unused.push_back("-" + name);
  }
  return unused;
}

void PetscSession::finish() const {
  if (started_) static_cast<void>(PetscFinalize());
}

}  // namespace steadfast
