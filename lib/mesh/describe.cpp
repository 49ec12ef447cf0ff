#include "mesh/describe.hpp"

#include <fmt/core.h>

#include "mesh/side_text.hpp"

namespace steadfast {
namespace {

std::string wording_of_connection(const Segment& segment) {
  const Link& link = segment.link;
  const bool shifted = link.shift.x != 0 || link.shift.y != 0;
  const char* kind = link.side == segment.side ? "cut" : "seam";
  int first = link.begin + 1;
  int last = first + segment.end - segment.begin;
  if (link.reversed) std::swap(first, last);
  return fmt::format("{} {}:{} to {} {}:{}", shifted ? "periodic" : kind, segment.begin + 1, segment.end + 1,
                     name_of(link.side), first, last);
}

}  // namespace

std::vector<std::string> describe(const Domain& domain) {
  std::vector<std::string> lines(all_sides.size());
  for (const Segment& segment : domain.segments) {
    std::string& line = lines[static_cast<int>(segment.side)];
    line += line.empty() ? fmt::format("{}: ", name_of(segment.side)) : ", ";
    line += segment.is_connection() ? wording_of_connection(segment) : wording_of(segment);
  }
  return lines;
}

}  // namespace steadfast
