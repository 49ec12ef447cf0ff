#include "output/file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <utility>

namespace steadfast {

namespace fs = std::filesystem;

// Where a file system cannot reserve space, glibc's posix_fallocate does so by reading and writing each block. A pipe
// is opened for writing alone, so that it waits for its reader.
File::File(fs::path path, int flags)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), (fs::is_other(path_) ? O_WRONLY : O_RDWR) | O_CREAT | O_CLOEXEC | flags, 0666)) {
  if (descriptor_ < 0) fail(errno);
}

File::File(File&& other) noexcept : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::optional<File> File::locked(const fs::path& path, bool waits) {
  // The holder before may remove or replace the file between our opening and our locking it.
  while (true) {
    File file(path, O_APPEND);
    // Any other error means a file system without locks, which is no reason not to run.
    if (flock(file.descriptor_, waits ? LOCK_EX : LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return std::nullopt;
    struct stat opened {};
    struct stat named {};
    if (fstat(file.descriptor_, &opened) == 0 && stat(path.c_str(), &named) == 0 && opened.st_ino == named.st_ino)
      return file;
  }
}

void File::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

void File::reserve([[maybe_unused]] std::size_t bytes) const {
#ifndef __APPLE__  // which has no posix_fallocate
  int error = EINTR;
  while (error == EINTR) error = posix_fallocate(descriptor_, 0, static_cast<off_t>(bytes));
  const bool unsupported = error == EINVAL || error == EOPNOTSUPP;
  if (error != 0 && !unsupported) fail(error);
#endif
}

void File::sync() const {
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail(errno);
}

void File::fail(int error) const { throw FileError(path_, {error, std::generic_category()}); }

Draft::Draft(fs::path target, bool unique)
    : target_(std::move(target)), path_(path_for(target_.string() + (unique ? fmt::format(".{}", getpid()) : ""))) {}

Draft::Draft(fs::path target, std::string_view content, bool unique) : Draft(std::move(target), unique) {
  try {
    File file(path_, O_TRUNC);
    file.write(content);
    file.close();
  } catch (const FileError& error) {
    throw FileError(target_, error.code);
  }
}

Draft::~Draft() {
  if (!is_committed_) unlink(path_.c_str());
}

void Draft::commit() {
  if (std::rename(path_.c_str(), target_.c_str()) != 0) throw FileError(target_, {errno, std::generic_category()});
  is_committed_ = true;
}

void require_room(const fs::path& path, std::size_t bytes) {
  const File trial(path, O_TRUNC);
  unlink(path.c_str());
  trial.reserve(bytes);
}

void make_directories(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw FileError(path, error);
}

bool is_same_file(const fs::path& a, const fs::path& b) {
  std::error_code absent;
  return fs::equivalent(a, b, absent);
}

std::string content_of(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

}  // namespace steadfast
