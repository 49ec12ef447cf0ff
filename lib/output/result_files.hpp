#pragma once

#include <optional>

#include "mesh/boundary.hpp"
#include "output/directory.hpp"
#include "output/history.hpp"
#include "output/summary.hpp"
#include "simulation/solver.hpp"

namespace steadfast {

/// The files of one run in its directory. Earlier results stay as they are until the history is first flushed or a
/// state is saved. From then on there is no summary.json until this run writes its own, last of all.
class ResultFiles {
 public:
  /// Collective. `start` is the file that the run starts from, if any; if it lies here, the history is extended.
  /// A run of a study gives its fingerprint, by which `has_checkpoint_of` knows its checkpoints.
  ResultFiles(MPI_Comm comm, const std::filesystem::path& directory, const std::filesystem::path& start,
              std::vector<Segment> segments, std::string fingerprint = {});
  ResultFiles(const ResultFiles&) = delete;
  ResultFiles& operator=(const ResultFiles&) = delete;
  ~ResultFiles();

  const std::filesystem::path& directory() const { return directory_.path(); }

  // These do not communicate, and act on rank 0 alone.
  bool has_begun() const { return summary_withdrawn_; }
  void add_to_history(const Iteration& step, double seconds);
  void flush_history();
  void write_summary(const Summary& summary);

  enum class Occasion { checkpoint, end, divergence };

  /// Writes the solver's state and returns the name of its file, or nothing if the state is not finite. A diverged
  /// state never takes the place of the start. Collective.
  std::optional<std::string> save(const Solver& solver, Occasion occasion, double seconds_of_work);

 private:
  void withdraw_summary();
  void set_start_aside();
  void restore_start();

  MPI_Comm comm_;
  OutputDirectory directory_;
  std::vector<Segment> segments_;
  std::string fingerprint_;
  std::optional<History> history_;  ///< on rank 0
  bool resumes_ = false;            ///< the run started from a state in this directory
  bool summary_withdrawn_ = false;
  bool start_is_aside_ = false;
};

/// Whether the directory's solution.h5 is a checkpoint of a study's run with this fingerprint. Does not communicate.
bool has_checkpoint_of(const std::filesystem::path& directory, const std::string& fingerprint);

/// Writes `output.grid`, if it is set, as Plot3D. Does not communicate.
void write_requested_grid(const Case& setup, const Grid& grid);

}  // namespace steadfast
