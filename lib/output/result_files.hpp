#pragma once

#include <fstream>
#include <optional>

#include "mesh/domain.hpp"
#include "output/directory.hpp"
#include "output/history.hpp"
#include "output/own_files.hpp"
#include "output/summary.hpp"
#include "run/solver.hpp"

namespace steadfast {

/// The files of one run in its directory, which always make one consistent set. When the history is first flushed, the
/// earlier summary and history are set aside. They are dropped when a state is saved, and put back if none ever is.
/// There is no summary.json from then until this run writes its own, last of all. For a case without a directory
/// nothing is written.
class ResultFiles {
 public:
  /// Collective. `start` is the file that the run starts from, if any; if it lies here, the history is extended.
  /// A run of a study gives its fingerprint, by which `has_checkpoint_of` knows its checkpoints.
  /// Throws as `require_replaceable_results` does.
  ResultFiles(MPI_Comm comm, const Case& setup, const std::filesystem::path& start, std::vector<Segment> segments,
              std::string fingerprint = {});
  ResultFiles(const ResultFiles&) = delete;
  ResultFiles& operator=(const ResultFiles&) = delete;
  ~ResultFiles();

  const std::filesystem::path& directory() const { return directory_.path(); }

  // These do not communicate, and act on rank 0 alone.
  bool has_begun() const { return has_begun_; }
  void add_to_history(const Iteration& step, double seconds);
  /// At which the history that this run extends has ended; 0 on the other ranks.
  double earlier_time() const { return history_ ? history_->earlier_time() : 0; }
  void flush_history();
  /// If no state was saved, an earlier one goes too, unless this run started from it.
  void write_summary(const Summary& summary);
  /// Writes nothing where an earlier state has not been replaced: its own summary and history return instead.
  void write_failure(Summary summary);
  /// Converts the state that was saved last.
  void write_cgns(const FlowSettings& flow);

  enum class Occasion { checkpoint, end, divergence };

  /// Writes the solver's state and returns the name of its file, if it has one, or nothing if the state is not finite.
  /// A diverged state never takes the place of the start. Collective.
  std::optional<std::string> save(const Solver& solver, Occasion occasion, double seconds_of_work);

 private:
  void remove_drafts() const;
  void remove_stale(const std::string& name) const;
  void set_earlier_aside();
  void put_earlier_back() const;
  void drop_earlier();
  void hold_start();
  void restore_start();

  MPI_Comm comm_;
  OutputDirectory directory_;
  std::vector<Segment> segments_;
  Inputs inputs_;
  std::string fingerprint_;
  std::optional<History> history_;  ///< on rank 0
  bool resumes_ = false;            ///< the run started from a state in this directory
  std::string diverged_stem_;       ///< of the files that then take a diverged state
  bool has_begun_ = false;
  bool holds_earlier_state_ = false;
  std::string earlier_cgns_;               ///< the name of the earlier run's CGNS file, if it wrote one
  std::string saved_stem_;                 ///< of the state that this run saved last
  std::vector<std::ifstream> held_start_;  ///< keeps the start's files readable when a checkpoint takes their names
};

/// Throws InputError if a run from `start` would replace an input, or a file that steadfast did not write. Only a
/// solution.h5 that the run continues from is an input that may be replaced. Does not communicate.
void require_replaceable_results(const Case& setup, const std::filesystem::path& start, const Inputs& inputs);

/// Whether the directory's solution.h5 is a checkpoint of a study's run with this fingerprint. Does not communicate.
bool has_checkpoint_of(const std::filesystem::path& directory, const std::string& fingerprint);

/// Writes `output.grid`, if it is set, as Plot3D. Does not communicate.
void write_requested_grid(const Case& setup, const Domain& domain);

}  // namespace steadfast
