#include <fcntl.h>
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
#include "core/error.hpp"
#include "core/launcher.hpp"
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
fs::path plot_script() {
  const fs::path folder = own_path().parent_path();
  const fs::path installed = folder.parent_path() / "share/steadfast/plot.py";
  for (const fs::path& script : {installed, folder / "scripts/plot.py", folder.parent_path() / "scripts/plot.py"}) {
    if (fs::exists(script)) return script;
  }
  throw std::runtime_error("the plotting script is missing: " + installed.string());
}

bool can_plot(const std::string& python) {
  // The first entry of the path is the working directory, whose files must not pass for libraries.
  Words words{python, "-c",
              "import sys, importlib.util as u; del sys.path[0]; "
              "sys.exit(not (u.find_spec('matplotlib') and u.find_spec('h5py')))"};
  posix_spawn_file_actions_t quiet;
  posix_spawn_file_actions_init(&quiet);
  posix_spawn_file_actions_addopen(&quiet, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, python.c_str(), &quiet, nullptr, argv_of(words).data(), environ);
  posix_spawn_file_actions_destroy(&quiet);
  int status = 0;
  return error == 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

Words plotting_command(const Words& words) {
  const fs::path script = plot_script();
  for (const std::string python : {"python3", STEADFAST_PYTHON}) {
    if (!can_plot(python)) continue;
    Words command{python, script.string()};
    command.insert(command.end(), words.begin(), words.end());
    return command;
  }
  throw std::runtime_error("plot needs a python3 with matplotlib and h5py (Debian: python3-matplotlib, python3-h5py)");
}

/// Returns only by throwing.
Verdict become(Words command) {
  std::fflush(stdout);
  execvp(command[0].c_str(), argv_of(command).data());
  throw std::system_error(errno, std::generic_category(), "cannot run " + command[0]);
}

}  // namespace

Verdict plot_command(const Words& words) {
  if (words.empty()) throw InputError("plot needs the directory of a run or a study");
  return become(plotting_command(words));
}

Verdict run_plot_script(const Words& words, std::string_view input) {
  const Words command = plotting_command(words);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
  if (!file || std::fwrite(input.data(), 1, input.size(), file.get()) != input.size() || std::fflush(file.get()) != 0 ||
      lseek(fileno(file.get()), 0, SEEK_SET) != 0 || dup2(fileno(file.get()), STDIN_FILENO) < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write a temporary file for the picture");
  }
  return become(command);
}

}  // namespace steadfast
