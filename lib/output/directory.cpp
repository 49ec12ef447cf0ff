#include "output/directory.hpp"

#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/collective.hpp"
#include "core/error.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

constexpr const char* lock_name = ".lock";

bool is_named(const File& file, const fs::path& name) {
  struct stat opened {};
  struct stat named {};
  return fstat(file.descriptor(), &opened) == 0 && stat(name.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
}

}  // namespace

OutputDirectory::OutputDirectory(MPI_Comm comm, fs::path path) : path_(std::move(path)) {
  if (path_.empty()) return;
  on_root(comm, [&] {
    try {
      create();
      lock();
    } catch (const std::system_error& error) {
      throw_unwritable("output.directory", path_, error.code());
    }
  });
}

OutputDirectory::~OutputDirectory() {
  std::error_code ignored;
  if (lock_ && fs::is_empty(path_ / lock_name, ignored)) unlink((path_ / lock_name).c_str());  // or it is the user's
  lock_.reset();
  for (const fs::path& directory : created_) rmdir(directory.c_str());
}

void OutputDirectory::create() {
  for (fs::path part = path_; part.has_relative_path() && !fs::exists(part); part = part.parent_path()) {
    created_.push_back(part);
  }
  fs::create_directories(path_);
  if (access(path_.c_str(), W_OK) != 0) throw std::system_error(errno, std::generic_category());
}

void OutputDirectory::lock() {
  // A run that ends removes the file, perhaps between our opening and our locking it.
  do {
    lock_.emplace(path_ / lock_name, 0);
    // Any other error means a file system without locks, which is no reason not to run.
    if (flock(lock_->descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw InputError("{} is in use by another run; wait for it, or choose another output.directory", path_.string());
    }
  } while (!is_named(*lock_, path_ / lock_name));
}

}  // namespace steadfast
