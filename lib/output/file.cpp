#include "output/file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <system_error>
#include <utility>

#include "core/error.hpp"

namespace steadfast {

namespace fs = std::filesystem;

// Where a file system cannot reserve space, glibc's posix_fallocate does so by reading and writing each block. A pipe
// is opened for writing alone, so that it waits for its reader.
File::File(fs::path path, int flags)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), (fs::is_other(path_) ? O_WRONLY : O_RDWR) | O_CREAT | O_CLOEXEC | flags, 0666)) {
  if (descriptor_ < 0) fail(errno);
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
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

void File::fail(int error) const {
  throw std::system_error(error, std::generic_category(), "cannot write " + path_.string());
}

StagedFile::StagedFile(fs::path target) : target_(std::move(target)), draft_(draft_of(target_)) {}

StagedFile::StagedFile(fs::path target, std::string_view content, fs::path draft) : StagedFile(std::move(target)) {
  if (!draft.empty()) draft_ = std::move(draft);
  File file(draft_, O_TRUNC);
  file.write(content);
  file.close();
}

StagedFile::~StagedFile() {
  if (!committed_) unlink(draft_.c_str());
}

fs::path StagedFile::draft_of(const fs::path& target) { return target.string() + ".partial"; }

void StagedFile::commit() {
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write " + target_.string());
  }
  committed_ = true;
}

void write_atomically(const fs::path& target, std::string_view content) { StagedFile(target, content).commit(); }

void require_room(const fs::path& path, std::size_t bytes) {
  const File trial(path, O_TRUNC);
  unlink(path.c_str());
  trial.reserve(bytes);
}

void throw_unwritable(std::string_view key, const fs::path& path, std::error_code error) {
  const std::string message = fmt::format("{}: cannot write to {}: {}", key, path.string(), error.message());
  if (error.value() == ENOSPC || error.value() == EDQUOT || error.value() == EFBIG) throw std::runtime_error(message);
  throw InputError("{}", message);
}

bool is_same_file(const fs::path& a, const fs::path& b) {
  std::error_code absent;
  return fs::equivalent(a, b, absent);
}

}  // namespace steadfast
