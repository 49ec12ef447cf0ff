#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace steadfast {

/// A node of an open CGNS file. We walk the tree with the library's cgio layer, since its mid-level one refuses files
/// written by any later major version, and loads the data that a header claims without asking.
class CgnsNode {
 public:
  CgnsNode(int file, double id, std::uintmax_t file_bytes) : file_(file), id_(id), file_bytes_(file_bytes) {}

  std::string name() const;
  std::vector<CgnsNode> children(std::string_view label) const;

  /// The first child with this label and, if one is given, this name.
  std::optional<CgnsNode> child(std::string_view label, std::string_view name = {}) const;

  std::string text() const;
  std::vector<double> reals() const;
  std::vector<int> integers() const;

  /// The text of the first child with this label; empty if there is none.
  std::string text_of(std::string_view label) const;

 private:
  std::string label() const;
  std::string type() const;
  std::size_t count() const;
  template <class Value>
  std::vector<Value> values() const;

  int file_;
  double id_;
  std::uintmax_t file_bytes_;
};

class CgnsFile {
 public:
  explicit CgnsFile(const std::filesystem::path& path);
  CgnsFile(const CgnsFile&) = delete;
  CgnsFile& operator=(const CgnsFile&) = delete;
  ~CgnsFile();

  CgnsNode root() const;

 private:
  std::uintmax_t bytes_ = 0;
  int file_ = 0;
};

}  // namespace steadfast
