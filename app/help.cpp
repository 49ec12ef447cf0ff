// The list of commands, each with its help.
#include <algorithm>
#include <array>

#include "commands.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

constexpr std::string_view about_keys = R"(
A case is described by keys, in a case file or as --section.key VALUE. The
command line wins. 'steadfast options' explains every key. Options with one
dash go to PETSc.
)";

constexpr std::array commands{
    Command{"run", run_command, nullptr, "solve simulate compute start", "solve a case",
            R"(usage: [mpirun -n N] steadfast run [CASE.ini] [--KEY VALUE]...

Solves one case, prints its forces, and writes the results into a directory.
The keys that most runs need:

  --mesh.airfoil NAME     a NACA section, or a file of coordinates
  --mesh.file FILE        or a grid of your own, in Plot3D or CGNS form
  --flow.model MODEL      euler (the default), laminar, spalart-allmaras or sst
  --flow.transition free  predict transition, with spalart-allmaras
  --flow.mach M           the Mach number of the free stream
  --flow.alpha DEGREES    the angle of attack
  --flow.reynolds RE      the Reynolds number, for a viscous model
  --output.directory DIR  where the results go; by default results/NAME

example:
  steadfast run --mesh.airfoil naca2412 --flow.mach 0.5 --flow.alpha 2
)"},
    Command{"mesh", nullptr, mesh_command, "grid check generate",
            "make or read a grid, and show its sides and its quality",
            R"(usage: steadfast mesh [CASE.ini] [--KEY VALUE]... [--picture FILE.png]

Makes or reads the grid of a case without solving it. Prints its size, where
each side lies, its boundary conditions and its worst cells. The sides need not
have conditions yet.

  --picture FILE.png   draw the grid, with its boundaries named
  --output.grid FILE   write the grid in Plot3D form

example:
  steadfast mesh --mesh.shape nozzle --picture nozzle.png
)"},
    Command{"polar", polar_command, nullptr, "scan",
            "solve a case at a series of angles, lifts, Mach or Reynolds numbers",
            R"(usage: [mpirun -n N] steadfast polar [CASE.ini] [--KEY VALUE]... --alpha VALUES

Solves a case at each value of one parameter, and writes the forces to
polar.csv. The same command resumes a polar that was stopped. Give one of:

  --alpha VALUES      angles of attack, in degrees
  --lift VALUES       lift coefficients
  --mach VALUES       Mach numbers
  --reynolds VALUES   Reynolds numbers

VALUES is first:last:step, or a list with commas. The step comes last. An
angle may come again: 10:20:1,19:10:-1 goes through stall and back.

example:
  steadfast polar --mesh.airfoil naca2412 --flow.mach 0.3 --alpha=-4:8:2
)"},
    Command{"sweep", sweep_command, nullptr, "batch vary",
            "solve every combination of the values of any keys, side by side",
            R"(usage: [mpirun -n N] steadfast sweep [CASE.ini] [--KEY VALUE]...
                             --vary KEY=VALUES [--vary KEY=VALUES]...

Solves a case for every combination of the values, and writes the forces to
sweep.csv. The ranks solve different cases at the same time. The same command
resumes a sweep that was stopped or killed.

  --vary KEY=VALUES   a list with commas, of values, of ranges first:last:step
                      and of patterns for files
  --ranks-per-run N   how many ranks share one case; the default is 1
  --keep-fields       keep the solution and the other files of every case
  --cold              start no case from the solution at a neighbouring angle

example:
  steadfast sweep --flow.mach 0.3 --vary mesh.airfoil=naca0012,naca2412 \
    --vary flow.alpha=0:4:2
)"},
    Command{"refine", refine_command, nullptr, "convergence gci",
            "solve a case on several grids, and estimate the grid error",
            R"(usage: [mpirun -n N] steadfast refine [CASE.ini] [--KEY VALUE]...
                              [--levels N] [--finer N]

Solves a case on a family of grids, extrapolates each force, mass flow and heat
flow to zero spacing, and gives an error bar for the finest grid in refine.json.

  --levels N   the number of grids; the default is 3
  --finer N    the finest grid is the case's own, doubled N times; the default
               is 0

example:
  steadfast refine --mesh.airfoil naca2412 --flow.mach 0.5 --flow.alpha 2
)"},
    Command{"compare", compare_command, nullptr, "race", "solve a case by several methods, and compare their times",
            R"(usage: [mpirun -n N] steadfast compare [CASE.ini] [--KEY VALUE]...
                               --methods LIST

Solves one case by each method from the same start, and writes their iterations
and times to compare.csv.

  --methods LIST   values of solver.method, with commas between them; each may
                   be followed by + and a value of solver.accelerator

example:
  steadfast compare --mesh.shape bump --flow.mach 0.5 --methods auto,newton
)"},
    Command{"gradient", gradient_command, nullptr, "adjoint sensitivity derivative",
            "find the derivatives of the forces, by the adjoint method",
            R"(usage: [mpirun -n N] steadfast gradient [CASE.ini] [--KEY VALUE]...

Solves a case, and then finds the derivatives of its drag, lift and moment by
the angle, the Mach and Reynolds numbers and every node of the grid. They go
to gradient.json and gradient.h5, and 'steadfast plot' draws them on the walls.

  --functions LIST   the forces that are wanted; the default is cd,cl,cm

example:
  steadfast gradient --mesh.airfoil naca2412 --flow.mach 0.5 --flow.alpha 2
)"},
    Command{"optimize", nullptr, [](const Words& words) { return run_in_python("optimize", words); }, "optimise design",
            "find the airfoil of least drag at a given lift",
            R"(usage: [mpirun -n N] steadfast optimize [CASE.ini] [--KEY VALUE]...

Reshapes the section of mesh.airfoil for the least drag, and writes the best
design to optimized.dat. The same command resumes a run that was stopped.

  --flow.lift CL                the lift to keep; by default, that at flow.alpha
  --optimize.min-cm CM          a bound on the moment
  --optimize.min-area RATIO     to the first section's area; the default is 1
  --optimize.min-thickness T    as a fraction of the chord
  --optimize.conditions LIST    such as "mach=0.72, mach=0.75 lift=0.6 weight=2"

example:
  steadfast optimize --mesh.airfoil naca0012 --mesh.size 65x17 \
    --flow.mach 0.75 --flow.lift 0.4 --optimize.tolerance 0.1
)"},
    Command{"stability", stability_command, nullptr, "modes eigenvalues",
            "find whether a steady state is stable, and its modes",
            R"(usage: [mpirun -n N] steadfast stability [CASE.ini] [--KEY VALUE]...

Solves a case, and then finds the least stable small disturbances of its steady
state. Their growth rates and frequencies go to stability.json, and 'steadfast
plot' draws them. The exit code is 0 whether the flow is stable or unstable.

  --stability.max-omega W   the highest angular frequency to cover
  --stability.modes N       the most modes in each decade; the default is 4

example:
  steadfast stability --mesh.shape cylinder --mesh.size 65x33 \
    --flow.fluid incompressible --flow.model laminar --flow.reynolds 60
)"},
    Command{"cost", cost_command, nullptr, "estimate memory", "predict the time and the memory of a direct solve",
            R"(usage: steadfast cost [CASE.ini] [--KEY VALUE]... [--measure N]

Predicts the time and the memory that a direct solve and a line Gauss-Seidel
sweep would take on one processor, without solving the case.

  --measure N   also time N factorisations, to check the prediction

example:
  steadfast cost --mesh.airfoil naca0012 --flow.mach 0.5
)"},
    Command{"plot", nullptr, [](const Words& words) { return run_in_python("plot", words); }, "draw show view post",
            "draw the results in a directory", ""},
    Command{"options", nullptr, options_command, "keys list", "explain every key",
            R"(usage: steadfast options [--markdown | --keys | --quantities]

Lists every key with its default, the values that it accepts and its meaning.

  --markdown     print the list as a page of Markdown
  --keys         print only the names, one on each line
  --quantities   print a page on the forces and the columns of surface.csv

example:
  steadfast options | less
)"}};

}  // namespace

std::string usage_text() {
  std::string text = R"(steadfast finds steady two-dimensional flows on structured grids.

usage: [mpirun -n N] steadfast COMMAND [CASE.ini] [--section.key VALUE]...
       steadfast COMMAND --help
       steadfast --version | --mpi-version

)";
  for (const Command& command : commands) text += fmt::format("  {:10} {}\n", command.name, command.summary);
  return text + R"(
example: steadfast run --mesh.airfoil naca2412 --flow.mach 0.5 --flow.alpha 2

exit codes: 0 converged, 1 failure of the system, 2 bad input,
            3 stopped before it converged, 4 diverged
)";
}

const Command* command_named(std::string_view name) {
  const auto* const found = std::ranges::find(commands, name, &Command::name);
  return found == commands.end() ? nullptr : found;
}

std::string help_on(const Command* command) {
  if (command == nullptr) return usage_text() + "\n" + key_list();
  return fmt::format("{}{}", command->help, command->help.find("CASE.ini") == std::string_view::npos ? "" : about_keys);
}

std::optional<std::string> command_meant_by(const std::string& word) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    names.emplace_back(command.name);
    if (is_among(lower_case(word), command.other_names)) return names.back();
  }
  return nearest_word(lower_case(word), names, 2);
}

}  // namespace steadfast
