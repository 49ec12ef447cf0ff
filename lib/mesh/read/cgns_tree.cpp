#include "mesh/read/cgns_tree.hpp"

#include <cgns_io.h>
#include <cgnslib.h>

#include <algorithm>
#include <array>
#include <limits>

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/read/block.hpp"

namespace steadfast {
namespace {

/// HDF5 may compress an array, and a link may lead to another file, so this many values are believed of each byte.
constexpr double values_per_byte = 64;

using Buffer = std::array<char, 4 * CGIO_MAX_ERROR_LENGTH>;

void check_cgio(int status) {
  if (status == CGIO_ERR_NONE) return;
  Buffer message{};
  cgio_error_message(message.data());
  throw InputError("the CGNS file is damaged, cut short or lacks a linked file ({})", trimmed(message.data()));
}

std::string attribute(int (*get)(int, double, char*), int file, double id) {
  Buffer text{};
  check_cgio(get(file, id, text.data()));
  return std::string(trimmed(text.data()));
}

}  // namespace

std::string CgnsNode::name() const { return attribute(cgio_get_name, file_, id_); }
std::string CgnsNode::label() const { return attribute(cgio_get_label, file_, id_); }
std::string CgnsNode::type() const { return attribute(cgio_get_data_type, file_, id_); }

std::vector<CgnsNode> CgnsNode::children(std::string_view label) const {
  int count = 0;
  check_cgio(cgio_number_children(file_, id_, &count));
  if (count <= 0) return {};
  if (static_cast<std::uintmax_t>(count) > file_bytes_) throw InputError("the CGNS node '{}' is damaged", name());
  std::vector<double> ids(count);
  check_cgio(cgio_children_ids(file_, id_, 1, count, &count, ids.data()));
  std::vector<CgnsNode> found;
  for (int n = 0; n < count; ++n)
    if (const CgnsNode node(file_, ids[n], file_bytes_); node.label() == label) found.push_back(node);
  return found;
}

std::optional<CgnsNode> CgnsNode::child(std::string_view label, std::string_view name) const {
  for (const CgnsNode& node : children(label))
    if (name.empty() || node.name() == name) return node;
  return {};
}

std::size_t CgnsNode::count() const {
  int rank = 0;
  std::array<cgsize_t, CGIO_MAX_DIMENSIONS> sizes{};
  check_cgio(cgio_get_dimensions(file_, id_, &rank, sizes.data()));
  double count = rank > 0 ? 1 : 0;
  for (int d = 0; d < std::min(rank, CGIO_MAX_DIMENSIONS); ++d) count *= std::max<double>(sizes[d], 0);
  if (count > values_per_byte * static_cast<double>(file_bytes_) || count > max_file_nodes)
    throw InputError("'{}' claims {} values, which is more than the file holds or the limit allows", name(), count);
  return static_cast<std::size_t>(count);
}

template <class Value>
std::vector<Value> CgnsNode::values() const {
  std::vector<Value> data(count());
  if (data.empty()) return data;
#if CGNS_VERSION < 4000  // where the call that replaced this one reads HDF5 files only
  check_cgio(cgio_read_all_data(file_, id_, data.data()));
#else
  check_cgio(cgio_read_all_data_type(file_, id_, type().c_str(), data.data()));
#endif
  return data;
}

std::string CgnsNode::text() const {
  if (type() != "C1") return {};
  std::vector<char> letters = values<char>();
  letters.push_back('\0');
  return std::string(trimmed(letters.data()));
}

std::vector<double> CgnsNode::reals() const {
  if (type() == "R8") return values<double>();
  if (type() != "R4") throw InputError("the CGNS node '{}' holds no real numbers", name());
  const std::vector<float> narrow = values<float>();
  return {narrow.begin(), narrow.end()};
}

std::vector<int> CgnsNode::integers() const {
  if (type() == "I4") return values<std::int32_t>();
  if (type() != "I8") throw InputError("the CGNS node '{}' holds no integers", name());
  std::vector<std::int64_t> wide = values<std::int64_t>();
  for (std::int64_t& value : wide) value = std::clamp<std::int64_t>(value, -1, std::numeric_limits<int>::max());
  return {wide.begin(), wide.end()};
}

std::string CgnsNode::text_of(std::string_view label) const {
  const auto node = child(label);
  return node ? node->text() : "";
}

CgnsFile::CgnsFile(const std::filesystem::path& path) {
  std::error_code error;
  bytes_ = std::filesystem::file_size(path, error);
  if (error) throw InputError("a CGNS grid must be an ordinary file");
  check_cgio(cgio_open_file(path.c_str(), CGIO_MODE_READ, CGIO_FILE_NONE, &file_));
}

CgnsFile::~CgnsFile() { cgio_close_file(file_); }

CgnsNode CgnsFile::root() const {
  double id = 0;
  check_cgio(cgio_get_root_id(file_, &id));
  return {file_, id, bytes_};
}

}  // namespace steadfast
