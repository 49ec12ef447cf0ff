#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>
#include <vector>

#include "config/case.hpp"
#include "discrete/results.hpp"
#include "mesh/boundary.hpp"
#include "output/solution/hdf5_file.hpp"

namespace steadfast {

/// The `format` attribute of solution.h5. Raised when an older program could misread a newer file.
inline constexpr int solution_format = 1;

/// The state of a run at one moment, as plain data.
struct Snapshot {
  Case setup;  ///< as in effect
  std::vector<Segment> segments;
  FlowField field;  ///< this rank's part
  Surface surface;  ///< on rank 0
  /// Set if a study may go on from this state, in the case that has this fingerprint.
  std::string fingerprint{};
};

/// The group of a solution file that holds a block's `mesh` and `flow`, ending in a slash.
std::string group_of_block(std::size_t block, std::size_t blocks);

/// The number of blocks in an open solution file.
std::size_t blocks_in(hid_t file);

/// Writes each rank's part of the field, and the flow's settings, to one HDF5 file. Collective.
void write_solution(MPI_Comm comm, const std::filesystem::path& path, const Snapshot& state);

/// The fingerprint of the snapshot in a file; empty if it has none, or if the file is missing or cut short.
std::string fingerprint_in(const std::filesystem::path& solution);

/// The XDMF text that describes the solution file `file_name`, which lies beside it.
std::string solution_xdmf(const std::string& file_name, const FlowField& field);

/// Copies a solution.h5, some rows at a time, into a CGNS file with the standard names of its variables and with the
/// boundary conditions. Does not communicate.
void convert_to_cgns(const std::filesystem::path& solution, const std::filesystem::path& target,
                     const FlowSettings& flow, const std::vector<Segment>& segments);

}  // namespace steadfast
