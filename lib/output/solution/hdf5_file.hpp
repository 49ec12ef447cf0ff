#pragma once

#include <hdf5.h>

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "config/option.hpp"
#include "discrete/results.hpp"

namespace steadfast::hdf5 {

/// HDF5 has refused a call; the message is its innermost reason.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws Error for the negative result by which HDF5 reports a failure.
hid_t checked(hid_t result);

/// Owns any HDF5 identifier.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(Handle&& other) noexcept;
  ~Handle();
  operator hid_t() const { return id_; }

  /// Closing a file writes to it, so it can fail.
  void close();

 private:
  hid_t id_;
};

/// Collective. On several ranks the file is written through MPI-IO.
Handle create_file(MPI_Comm comm, const std::filesystem::path& path);

/// For reading, by this rank alone.
Handle open_file(const std::filesystem::path& path);

Handle create_group(hid_t parent, const std::string& name);
std::vector<std::string> members_of(hid_t group);

/// An array of doubles with the shape (nj, ni), whose place in the file is set at once.
Handle create_array(hid_t group, const std::string& name, Extent size);
Extent size_of_array(hid_t group, const std::string& name);

/// Collective on a file made by several ranks. The box may be empty.
void write_box(hid_t array, Box box, std::span<const double> values, bool parallel);
std::vector<double> read_box(hid_t group, const std::string& name, Box box);

void write_attribute(hid_t object, const std::string& name, const OptionValue& value);

/// A number as a double, or a string; the empty state if there is no such attribute.
OptionValue read_attribute(hid_t object, const std::string& name);

}  // namespace steadfast::hdf5
