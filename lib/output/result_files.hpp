#pragma once

#include <iosfwd>
#include <optional>

#include "mesh/domain.hpp"
#include "mesh/grid.hpp"
#include "output/directory.hpp"
#include "output/solution/solution_file.hpp"
#include "output/summary.hpp"

namespace steadfast {

/// Two-dimensional Plot3D text with a block count, in the fewest digits that read back exactly.
void write_plot3d(std::span<const Grid> blocks, std::ostream& out);

inline constexpr const char* adapted_grid_file = "adapted.p2dfmt";

/// The files of one run in its directory, which always make one consistent set. There is no summary.json from the first
/// flush of the history until the run ends. If it comes neither to a checkpoint nor to its summary, the earlier results
/// return. For a case without a directory nothing is written.
class ResultFiles {
 public:
  /// Collective. `start` is the file that the run starts from, if any; if it lies here, the history is extended.
  /// Throws as `require_replaceable_results` does.
  ResultFiles(MPI_Comm comm, const Case& setup, const std::filesystem::path& start);
  ResultFiles(const ResultFiles&) = delete;
  ResultFiles& operator=(const ResultFiles&) = delete;
  ~ResultFiles();

  const OutputDirectory& directory() const { return directory_; }

  /// Whether the earlier run here has succeeded. The same on every rank.
  bool follows_success() const { return follows_success_; }

  enum class Occasion { checkpoint, end, divergence };

  /// Writes a state and returns the name of its file, if it has one, or nothing if the state is not finite. A diverged
  /// state never takes the place of the start. An `adapted` grid is written beside it. Collective.
  std::optional<std::string> save(const Snapshot& state, Occasion occasion, double seconds_of_work,
                                  const Domain* adapted = nullptr);

  // These do not communicate, and act on rank 0 alone.
  bool has_begun() const { return has_begun_; }
  void add_to_history(const Iteration& step, double seconds);
  /// At which the history that this run extends has ended; 0 on the other ranks.
  double earlier_time() const { return history_ ? history_->earlier_time() : 0; }
  void flush_history();
  /// Writes the summary. Returns the folder to which the earlier results were moved, if they were.
  std::string finish(const Summary& summary, bool awaits_analysis = false);
  void finish_analysis();
  /// Writes nothing where earlier results will return.
  void finish_with_failure(Summary summary);
  /// Converts the state that was saved last.
  void write_cgns(const Snapshot& state);

 private:
  MPI_Comm comm_;
  std::vector<std::filesystem::path> inputs_;
  OutputDirectory directory_;
  Manifest* files_ = directory_.files();
  std::optional<History> history_;
  std::string diverged_stem_;  ///< of the files that take a diverged state
  bool follows_success_ = false;
  bool has_begun_ = false;
  bool has_taken_over_ = false;  ///< from then on the earlier results do not return
  std::string saved_stem_;       ///< of the state that this run saved last
};

/// Throws InputError if a run from `start` would replace an input, or a file that is not ours. Only a solution.h5 that
/// the run continues from is an input that may be replaced. Does not communicate.
void require_replaceable_results(const Case& setup, const std::filesystem::path& start);

/// Writes `output.grid`, if it is set, as Plot3D. Does not communicate.
void write_requested_grid(const Case& setup, const Domain& domain);

}  // namespace steadfast
