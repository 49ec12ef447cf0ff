#include <algorithm>
#include <map>
#include <set>

#include "core/error.hpp"
#include "mesh/conditions/conditions.hpp"
#include "mesh/connectivity.hpp"

namespace steadfast {
namespace {

constexpr std::string_view remedy = "blocks must meet node to node, so patched and overset grids cannot be solved";

/// Faces touch if they are nearer than this share of their length.
constexpr double touching = 1e-3;
/// A slit that opens at one end is a gap if it has more faces than this.
constexpr int shortest_gap = 3;

std::string name_of_face(const OutlineFace& face) {
  return fmt::format("block {} {} (nodes {}:{})", face.block + 1, name_of(face.side), face.index + 1, face.index + 2);
}

std::string place_of(const OutlineFace& face) {
  return fmt::format("x = {:.6g}, y = {:.6g}", face.centre().x, face.centre().y);
}

/// A slit is narrower than this.
double reach_of(const OutlineFace& face) { return 0.5 * std::max(face.size(), face.depth); }

/// How far `other` lies outside the middle of `face`, if the two face each other across a slit.
std::optional<double> slit_width(const OutlineFace& face, const OutlineFace& other) {
  const double alignment = dot(face.tangent(), other.tangent());
  if (alignment > -0.9) return std::nullopt;
  const double along = dot(face.centre() - other.from, face.tangent()) / (alignment * other.size());
  const double width = dot(other.from + along * (other.to - other.from) - face.centre(), face.outward());
  // Faces that cut the same bend at different nodes cross by more than the depth of a thin cell.
  const auto height = [&](Point point) { return dot(point - face.from, face.outward()); };
  const double least = height(other.from) * height(other.to) < 0 ? -reach_of(face) : -0.5 * face.depth;
  return along >= 0 && along <= 1 && width > least && width < reach_of(face) ? std::optional(width) : std::nullopt;
}

/// The faces of all loops, sorted so that those near a point are quickly found.
class Outline {
 public:
  explicit Outline(const Loop& all) {
    for (const OutlineFace& face : all) by_size_[std::ilogb(face.size())].emplace(face.centre().x, &face);
  }

  /// The face across a slit, or null.
  const OutlineFace* facing(const OutlineFace& face) const {
    for (const auto& [exponent, faces] : by_size_) {
      const double reach = reach_of(face) + std::ldexp(1.0, exponent);
      const auto last = faces.upper_bound(face.centre().x + reach);
      for (auto near = faces.lower_bound(face.centre().x - reach); near != last; ++near) {
        const OutlineFace& other = *near->second;
        if (std::abs(other.centre().y - face.centre().y) <= reach && slit_width(face, other)) return &other;
      }
    }
    return nullptr;
  }

 private:
  std::map<int, std::multimap<double, const OutlineFace*>> by_size_;
};

/// Whether the outline goes on from one face to the next without a corner.
bool is_smooth(const OutlineFace& face, const OutlineFace& next) { return dot(face.tangent(), next.tangent()) > 0.7; }

/// How many times the faces wind round a point: the number of cells that cover it.
int winding(std::span<const OutlineFace> faces, Point point) {
  int turns = 0;
  for (const OutlineFace& face : faces) {
    if ((face.from.y <= point.y) == (face.to.y <= point.y)) continue;
    const bool rises = face.to.y > face.from.y;
    if ((cross(face.to - face.from, point - face.from) > 0) == rises) turns += rises ? 1 : -1;
  }
  return turns;
}

[[noreturn]] void refuse_slit(
    const OutlineFace& face, const OutlineFace& other,
    std::string_view advice = ". If a thin body lies between them, give each side 'wall' with its range of nodes") {
  const double width = slit_width(face, other).value_or(0);
  const bool is_shifted = std::abs(face.size() - other.size()) < 0.01 * face.size() &&
                          std::abs(dot(other.centre() - face.centre(), face.tangent())) < 0.01 * face.size();
  const std::string fault = !is_shifted ? "touch, but their nodes differ"
                            : width < 0 ? fmt::format("overlap by {:.3g}", -width)
                                        : fmt::format("leave a gap of {:.3g}", width);
  throw InputError("{} and {} {} near {}; {}{}", name_of_face(face), name_of_face(other), fault, place_of(face), remedy,
                   advice);
}

void refuse_copies(std::span<const Grid> blocks) {
  std::map<std::array<double, 4>, int> owners;
  for (const OutlineFace& face : outline_of(blocks)) {
    const auto [owner, is_new] = owners.try_emplace({face.from.x, face.from.y, face.to.x, face.to.y}, face.block);
    if (is_new) continue;
    throw InputError("{} is also a face of block {} near {}, so they overlap; {}", name_of_face(face),
                     owner->second + 1, place_of(face), remedy);
  }
}

// The two sides of a sharp trailing edge make a slit too, but that one opens smoothly, and the grid wraps round its
// end.
void refuse_gaps(const std::vector<Loop>& loops, const Outline& outline, const Connectivity& bare,
                 const Connectivity& beside_interfaces) {
  const auto facing = [&](const OutlineFace& face) -> const OutlineFace* {
    const BlockCell cell{face.block, face.cell};
    const bool is_bare = bare.segment_at(cell, face.side) != nullptr;
    const OutlineFace* other =
        is_bare || beside_interfaces.segment_at(cell, face.side) != nullptr ? outline.facing(face) : nullptr;
    if (other == nullptr || meets(face, *other)) return nullptr;
    return is_bare || (other->block != face.block && slit_width(face, *other) < touching * face.size()) ? other
                                                                                                        : nullptr;
  };
  for (const Loop& loop : loops) {
    const int count = static_cast<int>(loop.size());
    std::vector<const OutlineFace*> across;
    std::ranges::transform(loop, std::back_inserter(across), facing);
    const auto goes_on = [&](int n) { return is_smooth(loop[n % count], loop[(n + 1) % count]); };
    for (int first = 0; first < count; ++first) {
      if (across[first] == nullptr || goes_on(first + count - 1)) continue;
      int last = first;
      while (goes_on(last) && across[(last + 1) % count] != nullptr) ++last;
      const int middle = (first + last) / 2 % count;
      const bool starts_in_corner = cross(loop[(first + count - 1) % count].tangent(), loop[first].tangent()) > 0.7;
      if (!goes_on(last) || (starts_in_corner && last - first >= shortest_gap))
        refuse_slit(loop[middle], *across[middle]);
    }
    // A loop that has no corner at all, as between two rings.
    if (std::ranges::count(across, nullptr) == 0) refuse_slit(loop[0], *across[0]);
  }
}

void refuse_overlaps(std::span<const Grid> blocks, const Loop& all, const Outline& outline) {
  const auto is_same_side = [](const OutlineFace& a, const OutlineFace& b) {
    return a.block == b.block && a.side == b.side;
  };
  const auto refuse_if_inside = [&](const OutlineFace& face) {
    const Point outside = face.centre() + 0.01 * std::min(face.size(), face.depth) * face.outward();
    if (winding(all, outside) <= 0 || outline.facing(face) != nullptr) return;
    std::size_t block = 0;
    while (block + 1 < blocks.size() && winding(outline_of(blocks.subspan(block, 1)), outside) == 0) ++block;
    throw InputError("{} lies inside block {} near {}, so they overlap; {}", name_of_face(face), block + 1,
                     place_of(face), remedy);
  };
  for (auto first = all.begin(); first != all.end();) {
    const auto last =
        std::find_if(first, all.end(), [&](const OutlineFace& face) { return !is_same_side(face, *first); });
    for (const int eighths : {4, 1, 7}) refuse_if_inside(first[(last - first) * eighths / 8]);
    first = last;
  }
}

void refuse_islands(std::span<const Grid> blocks, const Loop& all, const Outline& outline,
                    const std::vector<Segment>& coincident) {
  std::set<int> reached{0};
  for (std::vector<int> found{0}; !found.empty();) {
    const int block = found.back();
    found.pop_back();
    for (const Segment& segment : segments_of(block, coincident)) {
      if (reached.insert(segment.link.block).second) found.push_back(segment.link.block);
    }
  }
  if (reached.size() == blocks.size()) return;
  Loop mainland;
  Loop islands;
  for (const OutlineFace& face : all) (reached.contains(face.block) ? mainland : islands).push_back(face);
  for (const OutlineFace& face : islands) {
    const OutlineFace* other = outline.facing(face);
    if (other != nullptr && reached.contains(other->block)) refuse_slit(face, *other, "");
  }
  std::pair nearest{islands[0], mainland[0]};
  const auto distance = [](const OutlineFace& a, const OutlineFace& b) { return length(a.centre() - b.centre()); };
  for (const OutlineFace& here : islands) {
    for (const OutlineFace& there : mainland) {
      if (distance(here, there) < distance(nearest.first, nearest.second)) nearest = {here, there};
    }
  }
  throw InputError(
      "block {} of {} does not meet block 1 or its neighbours: near {} there is a gap of {:.3g} between {} and {}; {}",
      nearest.first.block + 1, blocks.size(), place_of(nearest.first), distance(nearest.first, nearest.second),
      name_of_face(nearest.first), name_of_face(nearest.second), remedy);
}

}  // namespace

void refuse_misfits(std::span<const Grid> blocks, const std::vector<Loop>& loops, const std::vector<Segment>& bare,
                    const std::vector<Segment>& beside_interfaces, const std::vector<Segment>& coincident) {
  refuse_copies(blocks);
  Loop all;
  for (const Loop& loop : loops) all.insert(all.end(), loop.begin(), loop.end());
  const Outline outline(all);
  refuse_gaps(loops, outline, Connectivity(cells_of(blocks), bare), Connectivity(cells_of(blocks), beside_interfaces));
  refuse_overlaps(blocks, all, outline);
  refuse_islands(blocks, all, outline, coincident);
}

}  // namespace steadfast
