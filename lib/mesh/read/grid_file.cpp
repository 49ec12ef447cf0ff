#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <memory>

#include "core/cgns_support.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/read/readers.hpp"
#include "text/decode.hpp"

namespace steadfast {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view mark;
  std::string_view what;
};

/// Files that are given as grids by mistake, by how they begin, and by what they hold near the top.
constexpr std::array archives{Signature{"BZh", "bzip2"}, Signature{"\xFD\x37zXZ", "xz"}, Signature{"PK\x03\x04", "zip"},
                              Signature{"\x28\xB5\x2F\xFD", "zstd"}, Signature{"\x1F\x9D", "compress"}};
constexpr std::array other_formats{
    Signature{"$MeshFormat", "an unstructured Gmsh mesh"},
    Signature{"NDIME", "an unstructured SU2 mesh"},
    Signature{"FoamFile", "part of an unstructured OpenFOAM mesh"},
    Signature{"(2 2)", "an unstructured Fluent mesh"},
    Signature{"(2 3)", "an unstructured Fluent mesh"},
    Signature{"# vtk DataFile", "a VTK file"},
    Signature{"<VTKFile", "a VTK file"},
    Signature{"Neutral Map File", "a neutral map file, which belongs in mesh.map"},
};

void refuse_other_formats(std::string_view bytes) {
  for (const auto& [mark, what] : archives)
    if (bytes.starts_with(mark)) throw InputError("the file is packed with {}; unpack it, or use gzip", what);
  for (const auto& [mark, what] : other_formats)
    if (bytes.substr(0, 1024).find(mark) != std::string_view::npos)
      throw InputError("this is {}; mesh.file takes structured grids, as Plot3D or CGNS", what);
}

/// Text that needs decoding: it has a byte-order mark, or every other byte is zero.
bool is_encoded_text(std::string_view bytes) {
  for (const std::string_view mark : {"\xEF\xBB\xBF"sv, "\xFF\xFE"sv, "\xFE\xFF"sv, "\0\0\xFE\xFF"sv})
    if (bytes.starts_with(mark)) return true;
  constexpr std::size_t sample = 16;
  for (std::size_t k = 1; k < sample; ++k)
    if (k >= bytes.size() || (bytes[k] == 0) == (bytes[k - 1] == 0)) return false;
  return true;
}

/// Whether the bytes begin as an ADF or an HDF5 file does.
bool is_cgns(std::string_view bytes) {
  return bytes.starts_with("\x89HDF\r\n\x1a\n") || (bytes.size() > 4 && bytes.substr(4).starts_with("ADF Database"));
}

/// The small integers of a binary header have zero bytes.
bool is_binary(std::string_view bytes) { return bytes.substr(0, 64).find('\0') != std::string_view::npos; }

std::vector<FileBlock> parse_any_form(std::string_view bytes) {
  refuse_other_formats(bytes);
  if (is_encoded_text(bytes)) return parse_plot3d_text(decode_text(bytes));
  return is_binary(bytes) ? parse_plot3d_binary(bytes) : parse_plot3d_text(bytes);
}

/// Judges a large file by the smallest grid that its header may describe, and allows it the length of the largest.
std::size_t allowed_length(std::string_view start, std::size_t least_bytes, const SizeCheck& admit) {
  constexpr double longest_node = 300;    // bytes: four numbers in wide fields, in UTF-16
  constexpr double parsing_factor = 2.5;  // the memory of the file and of its numbers, over its length
  constexpr std::size_t header_bytes = 1 << 20;
  const auto length = static_cast<double>(least_bytes);
  if (is_cgns(start)) {
    admit({{}, length});
    return max_file_bytes;
  }
  start = start.substr(0, header_bytes);
  refuse_other_formats(start);
  std::vector<Plot3dHeader> headers = is_encoded_text(start) ? headers_of_text(decode_text(start))
                                      : is_binary(start)     ? headers_of_binary(start)
                                                             : headers_of_text(start);
  std::erase_if(headers, [&](const Plot3dHeader& header) {
    return longest_node * static_cast<double>(header.nodes) < length || header.nodes > 10 * max_file_nodes;
  });
  if (headers.empty()) {
    admit({{}, parsing_factor * length});
    throw InputError(
        "this is not a Plot3D or CGNS grid: it holds at least {}, and would need {} of memory, but its "
        "header announces no grid of that size",
        gigabytes(length), gigabytes(parsing_factor * length));
  }
  const auto [smallest, largest] = std::ranges::minmax_element(headers, {}, &Plot3dHeader::nodes);
  admit({plane_nodes_of(smallest->sizes), parsing_factor * length});
  return static_cast<std::size_t>(longest_node) * largest->nodes;
}

bool is_plain_cgns(const std::filesystem::path& file) {
  std::error_code absent;
  std::string start(32, '\0');
  return std::filesystem::is_regular_file(file, absent) &&
         std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start)) && is_cgns(start);
}

std::vector<Block> read_cgns_or_refuse(const std::filesystem::path& file, const SizeCheck& admit) {
  if constexpr (has_cgns) return read_cgns(file, admit);
  throw InputError("this is a CGNS or HDF5 file, but {}; give the grid in Plot3D form", built_without_cgns);
}

/// The CGNS library reads only from a file with a name.
std::vector<Block> read_cgns_through_a_copy(std::string bytes, const SizeCheck& admit) {
  std::string name = std::filesystem::temp_directory_path() / "steadfast-XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) throw std::system_error(errno, std::generic_category(), "cannot write " + name);
  close(descriptor);
  const std::unique_ptr<const char, int (*)(const char*)> remover(name.c_str(), unlink);
  if (!std::ofstream(name, std::ios::binary).write(bytes.data(), std::ssize(bytes)).flush())
    throw std::system_error(errno, std::generic_category(), "cannot write " + name);
  std::string().swap(bytes);
  return read_cgns_or_refuse(name, admit);
}

}  // namespace

std::vector<Block> parse_plot3d(std::string_view bytes) {
  const std::vector<FileBlock> stored = parse_any_form(bytes);
  std::vector<Block> blocks;
  blocks.reserve(stored.size());
  for (const FileBlock& block : stored)
    blocks.push_back(in_block(blocks.size(), stored.size(), [&] { return flatten(block); }));
  return blocks;
}

std::vector<Block> read_grid_file(const std::filesystem::path& file, const SizeCheck& admit) {
  if (is_plain_cgns(file)) return read_cgns_or_refuse(file, admit);
  std::string bytes = read_bytes(
      file, [&](std::string_view start, std::size_t least_bytes) { return allowed_length(start, least_bytes, admit); });
  return is_cgns(bytes) ? read_cgns_through_a_copy(std::move(bytes), admit) : parse_plot3d(bytes);
}

}  // namespace steadfast
