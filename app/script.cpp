#include "script.hpp"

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

#include "process.hpp"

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

/// Beside the program once installed. A build directory has a link to the checkout's scripts, or lies in the checkout.
fs::path file_of(const Script& script) {
  const fs::path folder = own_path().parent_path();
  const std::string name = script.command + ".py";
  const fs::path installed = folder.parent_path() / "share/steadfast" / name;
  for (const fs::path& file : {installed, folder / "scripts" / name, folder.parent_path() / "scripts" / name}) {
    if (fs::exists(file)) return file;
  }
  throw std::runtime_error(
      fmt::format("the script of the command {} is missing: {}", script.command, installed.string()));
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

std::string python_for(const Script& script) {
  Words pythons{"python3", STEADFAST_PYTHON};
  if (script.solves) std::swap(pythons[0], pythons[1]);
  for (const std::string& python : pythons) {
    if (has_modules(python, script.modules)) return python;
  }
  throw std::runtime_error(fmt::format("{} needs a python3 with {} (Debian: python3-{})", script.command,
                                       fmt::join(script.modules, " and "), fmt::join(script.modules, ", python3-")));
}

void put_on_standard_input(std::string_view input) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
  if (!file || std::fwrite(input.data(), 1, input.size(), file.get()) != input.size() || std::fflush(file.get()) != 0 ||
      lseek(fileno(file.get()), 0, SEEK_SET) != 0 || dup2(fileno(file.get()), STDIN_FILENO) < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write a temporary file");
  }
}

}  // namespace

Verdict become(const Script& script, const Words& words, std::string_view input) {
  const fs::path file = file_of(script);
  Words command{python_for(script), file.string()};
  command.insert(command.end(), words.begin(), words.end());
  if (!input.empty()) put_on_standard_input(input);
  // Only a build directory's copy of the package has that build's extension.
  const fs::path built = own_path().parent_path() / "python/steadfast";
  if (script.solves && fs::exists(built / "__init__.py")) setenv("STEADFAST_PACKAGE", built.c_str(), 1);
  std::fflush(stdout);
  execvp(command[0].c_str(), argv_of(command).data());
  throw std::system_error(errno, std::generic_category(), "cannot run " + command[0]);
}

}  // namespace steadfast
