// A library to preload, which makes something go wrong at a chosen moment. It counts the writes and the renames below
// the folder $MISHAP_FOLDER. At number $MISHAP_AT it kills the process, or with $MISHAP=full the disk is full from
// then.
#include <dlfcn.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <string>

namespace {

/// Counts a change of this file, and returns whether the disk is full.
bool is_full_at(const std::filesystem::path& file) {
  static int changes = 0;
  if (!file.string().starts_with(std::getenv("MISHAP_FOLDER")) || ++changes < std::atoi(std::getenv("MISHAP_AT")))
    return false;
  if (std::string(std::getenv("MISHAP")) != "full") std::raise(SIGKILL);
  return true;
}

template <class Function>
Function* next(Function* /*own*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

extern "C" ssize_t write(int descriptor, const void* bytes, size_t count) {
  std::error_code is_no_file;
  if (!is_full_at(std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), is_no_file)))
    return next(write, "write")(descriptor, bytes, count);
  errno = ENOSPC;
  return -1;
}

extern "C" int rename(const char* from, const char* to) noexcept {
  is_full_at(to);
  return next(rename, "rename")(from, to);
}
