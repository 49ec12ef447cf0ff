#include "commands.hpp"
#include "config/command_line.hpp"
#include "mesh/describe.hpp"
#include "output/result_files.hpp"
#include "study/display.hpp"

namespace steadfast {

Verdict mesh_command(const Words& words) {
  const Console console = Console::serial();
  const Case setup = case_from_words(words);
  const Domain domain = load_domain(setup);
  console.lines(domain_text(domain));
  console.lines(quality_report(domain));
  write_requested_grid(setup, domain.grid);
  if (!setup.output.grid.empty()) console.line("grid written to " + setup.output.grid.string());
  for (const std::string& word : sort_arguments(words).petsc)
    console.warn(word + " was not used: mesh does not run PETSc");
  return {};
}

}  // namespace steadfast
