#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "config/command_line.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "platform/launcher.hpp"
#include "platform/processor.hpp"
#include "platform/stop_signals.hpp"
#include "start_up.hpp"

namespace steadfast {
namespace {

int solve(const Command& command, const std::string& program, const Words& words) {
  const Stopwatch clock;
  catch_stop_signals();
  avoid_page_faults();
  use_one_mkl_thread();
  const OneBlasThread one_thread;
  const int tasks = start_mpi();
  MPI_Comm last_word = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &last_word);

  PetscSession petsc;
  const Verdict verdict = attempt([&] {
    require_one_job(tasks);
    petsc.start(program, sort_arguments(words).petsc);
    catch_stop_signals();
    survive_failed_writes();
    const auto unused_options = [&] {
      std::vector<std::string> warnings = petsc.unused_options();
      for (std::string& option : warnings) option.insert(0, "unused PETSc option ");
      return warnings;
    };
    const Job job{.console = Console(MPI_COMM_WORLD), .clock = clock, .idle_settings = unused_options};
    Verdict result = command.solve(job, words);
    for (const std::string& warning : unused_options()) job.console.warn(warning);
    return result;
  });
  const int code = announce_together(last_word, verdict);
  // After a failure the libraries may hold half-built objects, which they cannot always clean up.
  if (code == static_cast<int>(ExitCode::failure)) std::_Exit(code);
  petsc.finish();
  MPI_Comm_free(&last_word);
  MPI_Finalize();
  return code;
}

bool asks_for_help(const std::string& name, const Words& words) {
  const auto is_help = [](const std::string& word) { return word == "--help" || word == "-h"; };
  return name == "help" || is_help(name) || (name != "plot" && std::ranges::any_of(words, is_help));
}

/// Help and mistakes of usage are printed once under mpirun. A serial command is left to the first rank only if that
/// is known to have the same arguments.
bool is_answered_by_first_rank(const std::string& program, const std::string& name) {
  if (launcher_rank().value_or(0) == 0) return false;
  return all_ranks_have_this_command(program) || (!is_among(name, "mesh plot options") && !is_in_slurm_step());
}

Verdict answer(const std::string& name, const Words& words) {
  if (asks_for_help(name, words)) {
    const Command* topic = command_named(name == "help" && !words.empty() ? words.front() : name);
    if (topic != nullptr && topic->help.empty()) return topic->run_alone({"--help"});
    fmt::print("{}", help_on(topic));
    return {};
  }
  if (name == "--version" || name == "--mpi-version") {
    fmt::print("{}\n", name == "--version" ? "steadfast " STEADFAST_VERSION : mpi_library());
    return {};
  }
  if (const Command* command = command_named(name)) return command->run_alone(words);
  if (name.empty()) return {ExitCode::bad_input, fmt::format("no command given\n\n{}", trimmed(usage_text()))};
  if (name.starts_with('-') || name.ends_with(".ini"))
    throw InputError("a command comes first: steadfast run {} ...", excerpt(name));
  const std::optional<std::string> meant = command_meant_by(name);
  throw InputError("unknown command '{}'{} (see steadfast --help)", excerpt(name),
                   meant ? fmt::format("; the nearest is '{}'", *meant) : "");
}

}  // namespace
}  // namespace steadfast

int main(int argc, char** argv) {
  using namespace steadfast;
  const std::string name = argc > 1 ? argv[1] : "";
  const Words words(argv + std::min(argc, 2), argv + argc);
  const Command* command = asks_for_help(name, words) ? nullptr : command_named(name);
  if (command != nullptr && command->solve != nullptr) return solve(*command, argv[0], words);
  const bool needs_all_ranks = command != nullptr && name == "optimize";
  if (!needs_all_ranks && is_answered_by_first_rank(argv[0], name)) return 0;
  return announce(attempt([&] { return answer(name, words); }));
}
