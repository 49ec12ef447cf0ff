#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/read/bytes.hpp"
#include "mesh/read/place.hpp"
#include "mesh/read/readers.hpp"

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
  if (is_cgns(bytes)) throw InputError("a CGNS file must be unpacked before it is read");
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

std::vector<FileBlock> parse_unpacked(std::string_view bytes) {
  refuse_other_formats(bytes);
  if (is_encoded_text(bytes)) return parse_plot3d_text(decode_text(bytes));
  // The small integers of a binary header have zero bytes.
  const bool binary = bytes.substr(0, 64).find('\0') != std::string_view::npos;
  return binary ? parse_plot3d_binary(bytes) : parse_plot3d_text(bytes);
}

}  // namespace

std::vector<Block> parse_plot3d(std::string_view bytes) {
  const std::vector<FileBlock> stored = is_gzip(bytes) ? parse_unpacked(gunzip(bytes)) : parse_unpacked(bytes);
  std::vector<Block> blocks;
  blocks.reserve(stored.size());
  for (const FileBlock& block : stored)
    blocks.push_back(in_block(blocks.size(), stored.size(), [&] { return flatten(block); }));
  return blocks;
}

std::vector<Block> read_grid_file(const std::filesystem::path& file) {
  const std::string bytes = read_bytes(file);
  return is_cgns(bytes) ? read_cgns(file) : parse_plot3d(bytes);
}

}  // namespace steadfast
