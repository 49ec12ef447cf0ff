#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "core/error.hpp"

namespace steadfast {

/// The system has refused to write a file.
struct FileError : WriteError {
  FileError(const std::filesystem::path& file, std::error_code reason)
      : WriteError(fmt::format("cannot write {}: {}", file.string(), reason.message())), code(reason) {}

  /// Whether the cause is the place that the user has named, and not a lack of space.
  bool is_of_place() const { return code.value() != ENOSPC && code.value() != EDQUOT && code.value() != EFBIG; }

  std::error_code code;
};

/// A file open for writing. Every failure is a FileError.
class File {
 public:
  /// `flags` are those of open(2), beyond O_CREAT and the access mode.
  File(std::filesystem::path path, int flags);
  File(File&& other) noexcept;
  ~File();

  /// A file that is open for appending, and locked until it is closed or the process ends. Without `waits`, there is
  /// nothing if another process holds the lock.
  static std::optional<File> locked(const std::filesystem::path& path, bool waits);

  void write(std::string_view bytes) const;

  /// Takes the disk space for the first `bytes`, so that writing them cannot fail for lack of it.
  void reserve(std::size_t bytes) const;

  /// Waits until the content is on the disk.
  void sync() const;

  /// A network file system may report a full disk only here.
  void close();

 private:
  [[noreturn]] void fail(int error) const;

  std::filesystem::path path_;
  int descriptor_;
};

/// A file that is written as NAME.partial, and takes the name of its target only when it is whole.
class Draft {
 public:
  /// Beside a target that the user has named, that name may be the user's too, so the draft is made `unique`.
  explicit Draft(std::filesystem::path target, bool unique = false);
  Draft(std::filesystem::path target, std::string_view content, bool unique = false);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  static std::filesystem::path path_for(const std::filesystem::path& target) { return target.string() + ".partial"; }

  const std::filesystem::path& path() const { return path_; }
  const std::filesystem::path& target() const { return target_; }

  /// A result is committed by its directory's `Manifest` instead.
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  bool is_committed_ = false;
};

/// Throws unless a file of this size can be written at `path`. For libraries that do not survive a full disk.
void require_room(const std::filesystem::path& path, std::size_t bytes);

/// Runs an action that writes where the option `key` says. A place that cannot be written is an InputError.
template <class Action>
void writing_to(std::string_view key, const Action& action) {
  try {
    action();
  } catch (const FileError& error) {
    if (error.is_of_place()) throw InputError("{}: {}", key, error.what());
    throw;
  }
}

/// Makes a directory and those above it, unless they exist.
void make_directories(const std::filesystem::path& path);

/// Whether both exist and are one file or directory.
bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b);

/// Empty if the file cannot be read.
std::string content_of(const std::filesystem::path& file);

}  // namespace steadfast
