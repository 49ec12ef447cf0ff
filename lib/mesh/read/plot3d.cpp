#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <span>

#include "core/error.hpp"
#include "mesh/read/fortran_numbers.hpp"
#include "mesh/read/readers.hpp"

namespace steadfast {
namespace {

std::string wording_of_header(const Plot3dHeader& header) {
  return header.sizes.size() == 1 ? fmt::format("{} nodes", wording_of(header.sizes[0]))
                                  : fmt::format("{} blocks with {} nodes", header.sizes.size(), header.nodes);
}

std::optional<Plot3dHeader> read_header(std::span<const int> integers, bool counted, int dimensions) {
  if (integers.empty()) return {};
  const int blocks = counted ? integers[0] : 1;
  if (counted) integers = integers.subspan(1);
  if (blocks < 1 || blocks > max_blocks || std::ssize(integers) < blocks * dimensions) return {};

  Plot3dHeader header{counted, dimensions, {}, 0};
  double nodes = 0;
  for (int b = 0; b < blocks; ++b) {
    BlockSize size{1, 1, 1};
    std::ranges::copy(integers.subspan(b * dimensions, dimensions), size.begin());
    if (std::ranges::min(size) < 1) return {};
    nodes += static_cast<double>(size[0]) * size[1] * size[2];
    header.sizes.push_back(size);
  }
  header.nodes = static_cast<std::int64_t>(std::min(nodes, 1e17));
  return header;
}

/// Every reading: with and without a block count, in two and in three dimensions.
std::vector<Plot3dHeader> possible_headers(std::span<const int> integers) {
  std::vector<Plot3dHeader> headers;
  for (const bool counted : {true, false})
    for (const int dimensions : {3, 2})
      if (auto header = read_header(integers, counted, dimensions)) headers.push_back(std::move(*header));
  return headers;
}

/// Reads the arrays that follow a header. A blanking array is as long as a third coordinate, so it is told from one by
/// its values: 1 marks a field node, 2 a wall, 0 a hole and minus a block its fringe. The result is empty if they are
/// not such flags.
std::optional<std::vector<FileBlock>> read_arrays(const Plot3dHeader& header, bool blanked, auto& next_real,
                                                  auto& next_flag) {
  std::vector<FileBlock> blocks;
  bool all_flags = true;
  std::int64_t visible = 0;
  std::int64_t holes = 0;
  for (const BlockSize& size : header.sizes) {
    FileBlock& block = blocks.emplace_back(FileBlock{size, {}});
    for (int c = 0; c < header.dimensions; ++c) {
      block.coordinates[c].resize(nodes_in(size));
      for (double& value : block.coordinates[c]) value = next_real();
    }
    for (std::size_t n = 0; blanked && n < nodes_in(size); ++n) {
      const double flag = next_flag();
      all_flags = all_flags && flag == std::floor(flag) && flag >= -max_blocks && flag <= 2;
      visible += flag == 1 ? 1 : 0;
      holes += flag == 0 ? 1 : 0;
    }
  }
  if (blanked && !(all_flags && visible > 0)) return {};
  if (holes > 0)
    throw InputError("the blanking array hides {} nodes, as in an overset grid; such grids cannot be solved", holes);
  return blocks;
}

std::int64_t numbers_needed(const Plot3dHeader& header, bool blanked) {
  return static_cast<std::int64_t>(header.length()) + header.nodes * (header.dimensions + (blanked ? 1 : 0));
}

/// The blocks in this form, unless what it takes for blanking is none.
std::optional<std::vector<FileBlock>> read_as(const Plot3dHeader& header, bool blanked, const FortranNumbers& numbers) {
  require_within_limit(header.nodes);
  // Neighbouring nodes differ, so each node of a plane needs an item, which stands for at most four numbers a plane.
  if (numbers.count() > 16 * numbers.items())
    throw InputError("the repeat counts make {} numbers of {}, so the nodes cannot all differ", numbers.count(),
                     numbers.items());
  auto next = numbers.reader();
  for (std::size_t n = 0; n < header.length(); ++n) next();
  return read_arrays(header, blanked, next, next);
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
                   count < needed ? "short" : "long", wording_of_header(*header), needed, count,
                   count > needed * 3 / 2 ? " (decimals need a point, since a comma separates numbers)" : "");
}

/// Takes values off the front of some bytes. The caller keeps within them.
struct Cursor {
  std::string_view bytes;
  bool swapped = false;

  template <class Value>
  Value next() {
    std::array<char, sizeof(Value)> raw{};
    std::memcpy(raw.data(), bytes.data(), raw.size());
    bytes.remove_prefix(raw.size());
    if (swapped) std::ranges::reverse(raw);
    return std::bit_cast<Value>(raw);
  }
};

/// The content of Fortran's records, each of which has its length before and after it.
struct Records {
  std::string content;
  std::vector<std::size_t> lengths;
  bool complete = false;  ///< they account for the whole file
};

template <class Marker>
Records records_of(Cursor cursor) {
  Records records;
  while (cursor.bytes.size() >= 2 * sizeof(Marker)) {
    const auto length = cursor.next<Marker>();
    if (length > cursor.bytes.size() - sizeof(Marker)) return records;
    const std::string_view content = cursor.bytes.substr(0, length);
    cursor.bytes.remove_prefix(length);
    if (cursor.next<Marker>() != length) return records;
    records.content += content;
    records.lengths.push_back(length);
  }
  records.complete = cursor.bytes.empty();
  return records;
}

std::vector<int> leading_integers(Cursor cursor) {
  std::vector<int> integers(std::min(max_header_length, cursor.bytes.size() / 4));
  for (int& integer : integers) integer = cursor.next<std::int32_t>();
  return integers;
}

std::int64_t bytes_needed(const Plot3dHeader& header, int real_bytes, bool blanked) {
  return 4 * static_cast<std::int64_t>(header.length()) +
         header.nodes * (header.dimensions * real_bytes + (blanked ? 4 : 0));
}

/// The blocks in a stream without record markers, if some form accounts for its length.
std::optional<std::vector<FileBlock>> read_stream(const Cursor& start) {
  const auto headers = possible_headers(leading_integers(start));
  for (const bool blanked : {true, false})
    for (const Plot3dHeader& header : headers)
      for (const int real_bytes : {8, 4}) {
        if (bytes_needed(header, real_bytes, blanked) != std::ssize(start.bytes)) continue;
        require_within_limit(header.nodes);
        Cursor cursor{start.bytes.substr(4 * header.length()), start.swapped};
        const auto next_real = [&] { return real_bytes == 8 ? cursor.next<double>() : cursor.next<float>(); };
        const auto next_flag = [&] { return cursor.next<std::int32_t>(); };
        if (auto blocks = read_arrays(header, blanked, next_real, next_flag)) return blocks;
      }
  return {};
}

/// The header that the lengths of the first records spell out, to word an error with.
std::optional<Plot3dHeader> apparent_header(const Records& records, bool swapped) {
  if (records.lengths.empty()) return {};
  const bool counted = records.lengths[0] == 4;
  if (counted && records.lengths.size() < 2) return {};
  if (counted) require_few_enough_blocks(Cursor{records.content, swapped}.next<std::int32_t>());
  for (const int dimensions : {2, 3}) {
    auto header = read_header(leading_integers({records.content, swapped}), counted, dimensions);
    if (header && 4 * header->length() == records.lengths[0] + (counted ? records.lengths[1] : 0)) return header;
  }
  return {};
}

}  // namespace

std::vector<Plot3dHeader> headers_of_text(std::string_view start) {
  const FortranNumbers numbers(start.substr(0, start.find_last_of(" ,\t\r\n")));
  return possible_headers(numbers.leading_integers(max_header_length));
}

std::vector<FileBlock> parse_plot3d_text(std::string_view text) {
  const FortranNumbers numbers(text);
  const std::int64_t count = numbers.count();
  const std::vector<int> integers = numbers.leading_integers(max_header_length);
  for (const bool blanked : {true, false})
    for (const Plot3dHeader& header : possible_headers(integers)) {
      if (numbers_needed(header, blanked) != count) continue;
      if (auto blocks = read_as(header, blanked, numbers)) return std::move(*blocks);
    }
  const bool begins_with_a_count =
      integers.size() > 2 && !numbers.first_lines().empty() && numbers.first_lines()[0] == 1;
  if (begins_with_a_count) require_few_enough_blocks(integers[0]);
  refuse_length(apparent_header(integers, numbers.first_lines()), count);
}

std::vector<Plot3dHeader> headers_of_binary(std::string_view start) {
  std::vector<Plot3dHeader> headers;
  for (const bool swapped : {false, true})
    for (const int marker : {0, 1, 2}) {  // its length in integers
      std::vector<int> integers = leading_integers({start.substr(4 * marker), swapped});
      std::ranges::move(possible_headers(integers), std::back_inserter(headers));
      integers.erase(integers.begin() + 1, integers.begin() + 1 + 2 * marker);  // those after a count of blocks
      std::ranges::move(possible_headers(integers), std::back_inserter(headers));
    }
  return headers;
}

std::vector<FileBlock> parse_plot3d_binary(std::string_view bytes) {
  std::optional<Plot3dHeader> apparent;
  bool cut_short = false;
  for (const bool swapped : {false, true}) {
    const Cursor file{bytes, swapped};
    for (const auto split : {records_of<std::uint32_t>, records_of<std::uint64_t>}) {
      const Records records = split(file);
      if (records.complete)
        if (auto blocks = read_stream({records.content, swapped})) return std::move(*blocks);
      if (apparent) continue;
      apparent = apparent_header(records, swapped);
      cut_short = apparent && (!records.complete || std::ssize(records.content) < bytes_needed(*apparent, 4, false));
    }
    if (auto blocks = read_stream(file)) return std::move(*blocks);
  }
  if (!apparent)
    throw InputError(
        "this binary file is not a whole Plot3D or CGNS grid: no form of its header accounts for its {} "
        "bytes, so it is cut short or of another kind",
        bytes.size());
  throw InputError("the Plot3D header says {}, but the file, of {} bytes, {}", wording_of_header(*apparent),
                   bytes.size(),
                   cut_short ? "is too short or damaged" : "holds something other than their coordinates");
}

}  // namespace steadfast
