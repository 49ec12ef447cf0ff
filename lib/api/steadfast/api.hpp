#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

/// The interface for programs. Nothing here prints, or writes a file unless it is given a directory.
///
/// All ranks of the communicator make each call together, with the same case, and get the same result. Only one thread
/// of a process may be in a call at a time. MPI and PETSc are started if they have not been, and are then ended at
/// exit.
///
/// A case that cannot be run throws std::invalid_argument with the message that the program would give, and a failure
/// of the system throws std::runtime_error. A run that does not converge throws nothing: check `converged`.
namespace steadfast::api {

using Value = std::variant<bool, int, double, std::string>;

/// Keys as `steadfast options` lists them, such as {"flow.mach", 0.5}. A key with a dash goes to PETSc, for this call
/// only: {"-ksp_type", "bcgs"}. Such a key is given without a value if it is true, and left out if it is false.
using Options = std::map<std::string, Value>;

struct Point {
  double x = 0;
  double y = 0;
};

/// Values at the nodes or in the cells of a block, with i running fastest.
struct Array {
  int ni = 0;
  int nj = 0;
  std::vector<double> values{};

  double operator()(int i, int j) const { return values[static_cast<std::size_t>(j) * ni + i]; }
};

struct Block {
  Array x;
  Array y;
  std::map<std::string, Array> flow{};  ///< in the cells, as in solution.h5; of no use in a case
};

struct Case {
  std::filesystem::path file{};          ///< a case file, if there is one
  Options options{};                     ///< they win over the file's
  std::vector<Point> airfoil{};          ///< in place of mesh.airfoil, in any order that its files may have
  std::vector<Block> grid{};             ///< in place of mesh.file
  std::vector<std::string> arguments{};  ///< as those of `steadfast run`, in place of the file and the options
};

/// The state after one step; iteration 0 is the state that a grid starts from.
struct Step {
  int level = 0;  ///< 0 is the finest grid
  int iteration = 0;
  double seconds = 0;
  double residual = 0;  ///< relative
  double cl = 0;
  double cd = 0;
  std::optional<double> time{};  ///< of a time-accurate run
};

/// A range of the boundary, as in summary.json. Blocks, nodes and bodies are counted from 1.
struct Boundary {
  int block = 1;
  std::string side{};
  int first = 1;
  int last = 1;
  std::string condition{};
  std::optional<int> body{};  ///< of a wall, as are the forces
  std::optional<double> cl{}, cd{}, cm{};
  std::optional<double> mass_flow{};  ///< outwards
  std::optional<double> total_pressure{}, total_temperature{};
};

/// A wall face, as in surface.csv.
struct Face {
  int block = 1;
  std::string side{};
  double x = 0, y = 0;
  double cp = 0, cf = 0, yplus = 0;
  double temperature = 1, heat_flux = 0;
  std::optional<double> turbulence_index{};
};

/// Named columns of numbers, in their order in a file. NaN stands for an empty field.
using Columns = std::vector<std::pair<std::string, std::vector<double>>>;

enum class Status {
  converged,
  finished,  ///< a time-accurate run has made its steps
  stopped,   ///< by a limit, a stall or `Control::progress`
  diverged
};

/// The numbers of a run that has not converged are those of its last step, or NaN.
struct Result {
  bool converged = false;
  Status status = Status::stopped;
  std::string reason;  ///< why the run ended
  std::vector<std::string> warnings;
  std::vector<std::string> notes;  ///< on how the input was understood

  int iterations = 0;   ///< on the finest grid
  double residual = 0;  ///< relative
  double seconds = 0;
  std::vector<Step> history;

  double alpha = 0;  ///< degrees: the angle given, or the one found for flow.lift
  double cl = 0, cd = 0, cd_pressure = 0, cd_viscous = 0;
  double cm = 0;                            ///< positive nose up
  std::map<std::string, double> forces;     ///< those and any others, by their names in summary.json
  std::map<std::string, double> transfers;  ///< any "mass_flow" and "heat", as in summary.json
  std::map<std::string, double> error;  ///< the error bar of each of those and of the forces; NaN where it is not known
  std::optional<double> transition_upper, transition_lower;  ///< x/c, with free transition
  std::optional<double> dcl_dalpha;                          ///< per degree, in a polar

  std::vector<Boundary> boundaries;
  std::vector<Face> surface;
  Columns surface_columns;    ///< all the numbers of surface.csv
  std::vector<Block> blocks;  ///< the whole grid and its field

  Options options;                  ///< every key as it was in effect
  std::string summary;              ///< the text of summary.json
  std::filesystem::path directory;  ///< of its files; empty if it has none
};

struct Control {
  /// Gets the files that the program's command would write. The keys of [output] have no effect without it.
  std::filesystem::path directory{};

  /// A solution to start from, which may be on a finer or coarser grid, or round a slightly different shape. If the run
  /// fails from there, it starts again from the uniform stream. Not for a study.
  const Result* start = nullptr;

  /// Called after each step. If it returns false on any rank, the run is cancelled, and so is the rest of a study. If
  /// it throws, the same happens, and the exception is then thrown again; the other ranks throw std::runtime_error.
  std::function<bool(const Step&)> progress{};
};

/// Solves a case as `steadfast run` does.
Result solve(const Case& input, const Control& control = {}, MPI_Comm comm = MPI_COMM_WORLD);

/// Keeps its grids and its last solution. A case that differs from the last only in flow.alpha, flow.lift, flow.mach
/// or flow.reynolds starts from that solution, if it had converged. Any other is solved as by `solve`.
class Solver {
 public:
  /// The communicator must outlive the solver, and all its ranks must destroy theirs together.
  explicit Solver(MPI_Comm comm = MPI_COMM_WORLD);
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  Result solve(const Case& input, const Control& control = {});

 private:
  struct State;
  MPI_Comm comm_;
  std::unique_ptr<State> state_;
};

/// The points in order. Those that a cancelled polar has not reached are left out. A run that is kept from before in
/// the directory has no history, surface or blocks.
struct Polar : std::vector<Result> {
  std::string table;       ///< the text of polar.csv
  std::string overview{};  ///< that of polar.json, with the maximum lift and the folds
};

/// Solves a case at each value of "alpha", "lift", "mach" or "reynolds", as `steadfast polar` does.
Polar polar(const Case& input, const std::string& parameter, const std::vector<double>& values,
            const Control& control = {}, MPI_Comm comm = MPI_COMM_WORLD);

/// The derivatives of one coefficient, each with the grid and the other parameters held fixed.
struct Gradient {
  double value = 0;
  double alpha = 0;  ///< per degree
  double mach = 0;
  double reynolds = 0;
  /// Its x and y are the derivatives by those of the grid's nodes. Where nodes coincide, their entries add up.
  std::vector<Block> blocks;
  double seconds = 0;
};

struct Sensitivity {
  Result flow;
  std::map<std::string, Gradient> gradients;  ///< empty unless the flow and all the adjoints have converged
  std::string reason;                         ///< why it is empty
};

/// Solves a case and finds the gradients of some of its `forces`, as `steadfast gradient` does. A `start` that
/// is a solution of the same case spares the solve.
Sensitivity gradient(const Case& input, const std::vector<std::string>& functions = {"cd", "cl", "cm"},
                     const Control& control = {}, MPI_Comm comm = MPI_COMM_WORLD);

/// The grid that a case would be solved on. It does not communicate.
std::vector<Block> mesh(const Case& input);

/// What a family of grids says about a force, as in refine.json.
struct Estimate {
  std::optional<double> order, extrapolated, gci;
  bool asymptotic = false;        ///< the estimate can be trusted
  std::string note;               ///< why it cannot
  std::optional<double> error{};  ///< the error bar of the finest grid
};

struct Refinement {
  std::vector<Result> runs;                   ///< the finest first; the same holds for them as for a polar's
  std::map<std::string, Estimate> estimates;  ///< of each force, mass flow and heat flow
  std::string summary;                        ///< the text of refine.json
};

/// Solves a case on a family of grids, as `steadfast refine` does. The finest is its own, doubled `finer` times.
Refinement refine(const Case& input, int levels = 3, const Control& control = {}, MPI_Comm comm = MPI_COMM_WORLD,
                  int finer = 0);

}  // namespace steadfast::api
