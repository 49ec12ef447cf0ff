#include "mesh/misfits.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/error.hpp"
#include "mesh/connectivity.hpp"

namespace steadfast {
namespace {

constexpr std::string_view remedy = "blocks must meet node to node, so patched and overset grids cannot be solved";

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
  explicit Outline(const std::vector<Loop>& loops) {
    for (const Loop& loop : loops) {
      for (const OutlineFace& face : loop) by_size_[std::ilogb(face.size())].emplace(face.centre().x, &face);
    }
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

[[noreturn]] void refuse_slit(const OutlineFace& face, const OutlineFace& other) {
  const double width = slit_width(face, other).value_or(0);
  const bool is_shifted = std::abs(face.size() - other.size()) < 0.01 * face.size() &&
                          std::abs(dot(other.centre() - face.centre(), face.tangent())) < 0.01 * face.size();
  const std::string fault = !is_shifted ? "touch, but their nodes differ"
                            : width < 0 ? fmt::format("overlap by {:.3g}", -width)
                                        : fmt::format("leave a gap of {:.3g}", width);
  throw InputError("{} and {} {} near {}; {}. If a thin body lies between them, give both sides 'wall'",
                   name_of_face(face), name_of_face(other), fault, place_of(face), remedy);
}

}  // namespace

// The two sides of a sharp trailing edge make a slit too, but that one opens smoothly.
void refuse_gaps(std::span<const Grid> blocks, const std::vector<Loop>& loops, const std::vector<Segment>& bare) {
  const Outline outline(loops);
  const Connectivity without_condition(cells_of(blocks), bare);
  for (const Loop& loop : loops) {
    const int count = static_cast<int>(loop.size());
    std::vector<const OutlineFace*> across;
    for (const OutlineFace& face : loop) {
      const BlockCell cell = without_condition.behind(face.block, face.side, face.index);
      const OutlineFace* other =
          without_condition.segment_at(cell, face.side) != nullptr ? outline.facing(face) : nullptr;
      across.push_back(other != nullptr && !meets(face, *other) ? other : nullptr);
    }
    const auto goes_on = [&](int n) { return is_smooth(loop[n % count], loop[(n + 1) % count]); };
    for (int first = 0; first < count; ++first) {
      if (across[first] == nullptr || goes_on(first + count - 1)) continue;
      int last = first;
      while (goes_on(last) && across[(last + 1) % count] != nullptr) ++last;
      const int middle = (first + last) / 2 % count;
      if (!goes_on(last)) refuse_slit(loop[middle], *across[middle]);
    }
    // A loop that has no corner at all, as between two rings.
    if (std::ranges::count(across, nullptr) == 0) refuse_slit(loop[0], *across[0]);
  }
}

void refuse_overlaps(std::span<const Grid> blocks, const std::vector<Loop>& loops) {
  const Outline outline(loops);
  Loop all;
  for (const Loop& loop : loops) all.insert(all.end(), loop.begin(), loop.end());
  const auto is_same_side = [](const OutlineFace& a, const OutlineFace& b) {
    return a.block == b.block && a.side == b.side;
  };
  for (auto first = all.begin(); first != all.end();) {
    const auto last =
        std::find_if(first, all.end(), [&](const OutlineFace& face) { return !is_same_side(face, *first); });
    const OutlineFace& face = first[(last - first) / 2];
    first = last;
    const Point outside = face.centre() + 0.01 * std::min(face.size(), face.depth) * face.outward();
    if (winding(all, outside) <= 0 || outline.facing(face) != nullptr) continue;
    std::size_t block = 0;
    while (block + 1 < blocks.size() && winding(outline_of(blocks.subspan(block, 1)), outside) == 0) ++block;
    throw InputError("{} lies inside block {} near {}, so they overlap; {}", name_of_face(face), block + 1,
                     place_of(face), remedy);
  }
}

void refuse_islands(std::span<const Grid> blocks, const std::vector<Loop>& loops,
                    const std::vector<Segment>& coincident) {
  std::set<int> reached{0};
  for (std::size_t before = 0; before < reached.size();) {
    before = reached.size();
    for (const Segment& segment : coincident) {
      if (reached.contains(segment.block)) reached.insert(segment.link.block);
    }
  }
  if (reached.size() == blocks.size()) return;
  Loop mainland;
  Loop islands;
  for (const Loop& loop : loops) {
    for (const OutlineFace& face : loop) (reached.contains(face.block) ? mainland : islands).push_back(face);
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

}  // namespace steadfast
