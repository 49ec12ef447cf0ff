#include <algorithm>

#include "core/error.hpp"
#include "mesh/read/fortran_numbers.hpp"
#include "mesh/read/plot3d.hpp"
#include "mesh/read/plot3d_header.hpp"

namespace steadfast {
namespace {

std::int64_t numbers_needed(const Plot3dHeader& header, bool blanked) {
  return static_cast<std::int64_t>(header.length()) + header.nodes * (header.dimensions + (blanked ? 1 : 0));
}

Blanking blanking_of(const Plot3dHeader& header, const std::vector<double>& values) {
  Blanking blanking;
  const double* next = values.data() + header.length();
  for (const BlockSize& size : header.sizes) {
    next += header.dimensions * nodes_in(size);
    for (std::size_t n = 0; n < nodes_in(size); ++n) blanking.add(*next++);
  }
  return blanking;
}

std::vector<FileBlock> blocks_of(const Plot3dHeader& header, bool blanked, const std::vector<double>& values) {
  std::vector<FileBlock> blocks;
  const double* next = values.data() + header.length();
  for (const BlockSize& size : header.sizes) {
    FileBlock& block = blocks.emplace_back(FileBlock{size, {}});
    for (int c = 0; c < header.dimensions; ++c, next += nodes_in(size))
      block.coordinates[c].assign(next, next + nodes_in(size));
    if (blanked) next += nodes_in(size);
  }
  return blocks;
}

/// The header that the file's first lines suggest, to word an error with.
std::optional<Plot3dHeader> apparent_header(std::span<const int> integers, const std::vector<std::int64_t>& lines) {
  if (integers.empty() || lines.empty()) return {};
  if (lines[0] == 2 || lines[0] == 3) return read_header(integers, false, static_cast<int>(lines[0]));
  const bool planar = lines.size() > 1 && (lines[1] == 2 || lines[1] == std::int64_t{2} * integers[0]);
  auto header = read_header(integers, true, planar ? 2 : 3);
  return header ? header : read_header(integers, true, 2);
}

[[noreturn]] void refuse_length(const std::optional<Plot3dHeader>& header, std::int64_t count) {
  if (count == 0) throw InputError("the file is empty");
  if (!header) throw InputError("this is not a Plot3D grid: it does not begin with the counts of its nodes");
  const std::int64_t needed = numbers_needed(*header, false);
  throw InputError("the file is too {}: its header says {}, which takes {} numbers, but it holds {}{}",
                   count < needed ? "short" : "long", header->wording(), needed, count,
                   count > needed * 3 / 2 ? " (decimals need a point, since a comma separates numbers)" : "");
}

}  // namespace

std::vector<FileBlock> parse_plot3d_text(std::string_view text) {
  FortranNumbers numbers(text);
  const std::int64_t count = numbers.count();
  const std::vector<int> integers = numbers.leading_integers(max_header_length);
  const auto apparent = apparent_header(integers, numbers.first_lines());
  auto headers = possible_headers(integers);
  std::erase_if(headers, [&](const Plot3dHeader& header) {
    return numbers_needed(header, false) != count && numbers_needed(header, true) != count;
  });
  if (headers.empty()) refuse_length(apparent, count);
  for (const Plot3dHeader& header : headers) require_within_limit(header.nodes);

  // A blanking array is as long as a third coordinate, and is told from one by its values.
  const std::vector<double> values = std::move(numbers).expanded();
  for (const Plot3dHeader& header : headers) {
    if (numbers_needed(header, true) != count) continue;
    const Blanking blanking = blanking_of(header, values);
    if (!blanking.plausible()) continue;
    blanking.require_nothing_blanked();
    return blocks_of(header, true, values);
  }
  for (const Plot3dHeader& header : headers)
    if (numbers_needed(header, false) == count) return blocks_of(header, false, values);
  refuse_length(apparent, count);
}

}  // namespace steadfast
