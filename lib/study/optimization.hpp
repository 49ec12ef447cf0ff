#pragma once

#include "geometry/section.hpp"
#include "output/directory.hpp"
#include "study/case_store.hpp"
#include "text/csv.hpp"

namespace steadfast {

/// The case and the files of `steadfast optimize`, whose search is in the Python package. It holds the lock of its
/// directory, and writes nothing until it is told to. Every member is collective.
class Optimization {
 public:
  /// Throws InputError for a case that cannot be optimised, or a file of the user's that is in the way.
  Optimization(MPI_Comm comm, const std::vector<std::string>& words);

  const Case& setup() const { return setup_; }
  const AirfoilSection& section() const { return section_; }

  /// Of the first flow and of what is asked of the design. Those of the stored designs begin with it.
  const std::string& fingerprint() const { return fingerprint_; }

  /// The first section in Selig's order, clustered at both edges, with the foremost point in the middle.
  std::vector<Point> points() const;

  /// The keys that are not at their defaults, all those of [optimize], and the PETSc options.
  std::map<std::string, std::string> options() const;

  /// The content of optimize.json as an earlier command has left it; empty if there is none.
  std::string earlier_state() const;

  /// The lines of the designs that earlier sittings of this optimisation have tried.
  std::string earlier_designs();

  /// Throws InputError if a run into this folder would be refused.
  void require_replaceable_run(const std::string& folder) const;
  void remove_run(const std::string& folder) const;

  void add_design(const std::string& line);
  void write(const std::string& best_section, const std::vector<std::vector<CsvField>>& table,
             const std::string& state) const;

  /// Frees the directory.
  void close() { directory_.release(); }

 private:
  MPI_Comm comm_;
  std::vector<std::string> petsc_words_;
  Case setup_;
  AirfoilSection section_;
  std::string fingerprint_;
  OutputDirectory directory_;
  std::optional<CaseStore> store_;
};

}  // namespace steadfast
