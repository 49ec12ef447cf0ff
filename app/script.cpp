#include <fcntl.h>
#include <fmt/ranges.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include <climits>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "commands.hpp"
#include "platform/guest.hpp"
#include "platform/stop_signals.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

fs::path own_path() {
#ifdef __APPLE__
  std::uint32_t size = PATH_MAX;
  std::string path(size, '\0');
  _NSGetExecutablePath(path.data(), &size);
  return fs::canonical(path.c_str());
#else
  return fs::read_symlink("/proc/self/exe");
#endif
}

/// That of the Python package, which lies in the build directory, or is linked to from the prefix.
fs::path main_script() {
  const fs::path folder = own_path().parent_path();
  const fs::path built = folder / "python/steadfast/__main__.py";
  const fs::path installed = folder.parent_path() / "share/steadfast/package/__main__.py";
  if (!fs::exists(built) && !fs::exists(installed))
    throw std::runtime_error("the Python package is missing: " + installed.string());
  return fs::exists(built) ? built : installed;
}

bool has_modules(const std::string& python, const Words& modules) {
  // The first entry of the path is the working directory, whose files must not pass for libraries.
  Words words{python, "-c",
              "import sys, importlib.util as u; del sys.path[0]; sys.exit(not all(map(u.find_spec, sys.argv[1:])))"};
  words.insert(words.end(), modules.begin(), modules.end());
  posix_spawn_file_actions_t quiet;
  posix_spawn_file_actions_init(&quiet);
  posix_spawn_file_actions_addopen(&quiet, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, python.c_str(), &quiet, nullptr, argv_of(words).data(), environ);
  posix_spawn_file_actions_destroy(&quiet);
  int status = 0;
  return error == 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

std::string python_for(const std::string& command) {
  const Words modules = command == "plot" ? Words{"matplotlib", "h5py"} : Words{"numpy", "scipy"};
  for (const char* python : {STEADFAST_PYTHON, "python3"}) {
    if (has_modules(python, modules)) return python;
  }
  throw std::runtime_error(fmt::format("{} needs a python3 with {} (Debian: python3-{})", command,
                                       fmt::join(modules, " and "), fmt::join(modules, ", python3-")));
}

void put_on_standard_input(std::string_view input) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
  if (!file || std::fwrite(input.data(), 1, input.size(), file.get()) != input.size() || std::fflush(file.get()) != 0 ||
      lseek(fileno(file.get()), 0, SEEK_SET) != 0 || dup2(fileno(file.get()), STDIN_FILENO) < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write a temporary file");
  }
}

}  // namespace

Verdict run_in_python(const std::string& name, const Words& words, std::string_view input) {
  survive_failed_writes();
  block_stop_signals();  // until Python is ready for them
  Words command{python_for(name), main_script().string(), name};
  command.insert(command.end(), words.begin(), words.end());
  if (!input.empty()) put_on_standard_input(input);
  std::fflush(stdout);
  execvp(command[0].c_str(), argv_of(command).data());
  throw std::system_error(errno, std::generic_category(), "cannot run " + command[0]);
}

}  // namespace steadfast
